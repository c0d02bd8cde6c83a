package dev.waferscreen.internal.engine.table;

import static org.apache.spark.sql.functions.udf;

import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.scan.RefilledBlock;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.kernel.BlockView;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import scala.collection.Seq;

/**
 * A table's tests as {@code (value - center) / spread}, with the center and spread (the norm) of
 * each die's wafer or lot.
 *
 * @param group the key of each die's wafer or lot
 * @param norms by that key, the center and then the spread of each test in turn
 */
public record ScaledTests(
    TestColumns raw,
    List<String> names,
    Column group,
    PassInput.Shared<Map<String, double[]>> norms)
    implements TestColumns {
  @Override
  public Column values(List<String> tests) {
    int[] indexes = indexes(tests);
    PassInput.Shared<Map<String, double[]>> shared = norms;
    UDF2<String, Seq<Double>, double[]> scale =
        (key, boxed) -> {
          double[] values = DieTable.unbox(boxed);
          double[] norm = shared.get().get(key);
          Arrays.setAll(values, i -> scale(values[i], norm, indexes[i]));
          return values;
        };
    return udf(scale, DataTypes.createArrayType(DataTypes.DoubleType, false))
        .apply(group, raw.values(tests));
  }

  @Override
  public TestColumns unscaled() {
    return raw;
  }

  @Override
  public List<TestDefinition> definitions() {
    return raw.definitions();
  }

  JavaRDD<Block> scale(JavaRDD<Block> blocks, List<String> tests) {
    int[] indexes = indexes(tests);
    PassInput.Shared<Map<String, double[]>> shared = norms;
    return blocks.map(block -> new Scaled((RefilledBlock) block, shared.get(), indexes));
  }

  private int[] indexes(List<String> tests) {
    return tests.stream().mapToInt(Names.indexes(names)::get).toArray();
  }

  /** A group has no norms if the pass that made them left it out. */
  private static double scale(double value, double @Nullable [] norm, int test) {
    return norm == null ? Double.NaN : (value - norm[2 * test]) / norm[2 * test + 1];
  }

  private static final class Scaled extends BlockView {
    private final int[] indexes;
    private final double[][] norms;
    private final double[] values;

    Scaled(RefilledBlock raw, Map<String, double[]> byGroup, int[] indexes) {
      super(raw);
      this.indexes = indexes;
      norms =
          IntStream.range(0, raw.size())
              .mapToObj(die -> byGroup.get(raw.wafer(die)))
              .toArray(double[][]::new);
      values = new double[raw.size()];
    }

    @Override
    public double[] values(int test) {
      double[] unscaled = source().values(test);
      for (int die = 0; die < values.length; die++) {
        values[die] = scale(unscaled[die], norms[die], indexes[test]);
      }
      return values;
    }

    @Override
    public double[] unscaledValues(int test) {
      return source().values(test);
    }
  }
}
