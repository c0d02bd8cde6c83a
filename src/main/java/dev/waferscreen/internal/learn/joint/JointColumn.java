package dev.waferscreen.internal.learn.joint;

import dev.waferscreen.internal.learn.boost.BinEdges;
import dev.waferscreen.internal.learn.boost.BinnedColumns;
import java.io.Serializable;
import java.util.List;

/**
 * Something that a condition may read, with its bins.
 *
 * @param risingFrom for a combined test, the lowest bin from which a condition may reach up; 0 for
 *     any other, on which a condition may lie anywhere
 * @param telling whether defective dies have a value more often than good ones
 */
record JointColumn(String name, BinEdges edges, int risingFrom, boolean telling)
    implements Serializable {

  static BinnedColumns all(List<JointColumn> columns) {
    return new BinnedColumns(
        columns.stream().map(JointColumn::name).toList(),
        columns.stream().map(JointColumn::edges).toList());
  }
}
