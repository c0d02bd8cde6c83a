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
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import scala.collection.Seq;

/**
 * Tests that are scaled within each die's wafer or lot.
 *
 * @param group the key of each die's wafer or lot
 * @param norms by that key: the center of test {@code i} at {@code 2i}, and then its spread
 */
public record ScaledTests(
    TestColumns raw,
    List<String> names,
    Column group,
    PassInput.Shared<Map<String, double[]>> norms)
    implements TestColumns {
  @Override
  public Column values(List<String> tests) {
    int[] places = places(tests);
    PassInput.Shared<Map<String, double[]>> shared = norms;
    UDF2<String, Seq<Double>, double[]> scale =
        (key, boxed) -> {
          double[] values = DieTable.unbox(boxed);
          double[] norm = shared.get().get(key);
          Arrays.setAll(values, i -> scale(values[i], norm, places[i]));
          return values;
        };
    return udf(scale, DataTypes.createArrayType(DataTypes.DoubleType, false))
        .apply(group, raw.values(tests));
  }

  @Override
  public List<TestDefinition> definitions() {
    return raw.definitions();
  }

  JavaRDD<Block> scale(JavaRDD<Block> blocks, List<String> tests) {
    int[] places = places(tests);
    PassInput.Shared<Map<String, double[]>> shared = norms;
    return blocks.map(block -> new Scaled((RefilledBlock) block, shared.get(), places));
  }

  private int[] places(List<String> tests) {
    Map<String, Integer> places = Names.indexes(names);
    return tests.stream().mapToInt(test -> Objects.requireNonNull(places.get(test))).toArray();
  }

  /** A group has no norms if the pass that made them left it out. */
  private static double scale(double value, double @Nullable [] norm, int test) {
    return norm == null ? Double.NaN : (value - norm[2 * test]) / norm[2 * test + 1];
  }

  private static final class Scaled extends BlockView {
    private final int[] places;
    private final double[][] norms;
    private final double[] values;

    Scaled(RefilledBlock raw, Map<String, double[]> byGroup, int[] places) {
      super(raw);
      this.places = places;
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
        values[die] = scale(unscaled[die], norms[die], places[test]);
      }
      return values;
    }

    @Override
    public double[] unscaledValues(int test) {
      return source().values(test);
    }
  }

  @Override
  public TestColumns unscaled() {
    return raw;
  }
}
