package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinnedColumns;
import java.io.Serializable;
import java.util.List;

/**
 * A feature that a condition may read, with its bins.
 *
 * @param risingFrom for a combined test, whose conditions hold only from a cut up, the lowest such
 *     cut; 0 for any other feature
 * @param informativeMissing whether defective dies have a value more often than good ones
 */
record JointColumn(String name, BinEdges edges, int risingFrom, boolean informativeMissing)
    implements Serializable {

  static BinnedColumns all(List<JointColumn> columns) {
    return new BinnedColumns(
        columns.stream().map(JointColumn::name).toList(),
        columns.stream().map(JointColumn::edges).toList());
  }
}
