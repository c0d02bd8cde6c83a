package dev.waferscreen.internal.engine.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.kernel.BlockView;
import dev.waferscreen.internal.kernel.LocatedBlock;
import dev.waferscreen.internal.kernel.StoredBlock;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;

/**
 * The dies of a small table, read once and kept on the driver with their label, subset, batch and
 * draw. Passes over them need no Spark job, and give the same results.
 */
public record DriverDies(List<String> tests, List<StoredBlock> blocks) {
  /** The Spark setting for the most bytes of dies that are kept on the driver. */
  public static final String MAX_BYTES = "spark.waferscreen.oneTaskValues";

  /** What a die needs besides its tests, counted in values. */
  private static final int VALUES_PER_DIE = 16;

  /** Whether so many dies fit on the driver, at so many bytes for each value. */
  public static boolean hasRoomFor(DieTable table, long dies, int tests, int bytes) {
    return dies * (tests + VALUES_PER_DIE) * bytes
        <= Long.parseLong(table.table().sparkSession().conf().get(MAX_BYTES, "16000000"));
  }

  /**
   * The table with a copy of these tests on the driver, or unchanged if its {@code dies} are too
   * many or its values are computed.
   */
  public static DieTable collect(DieTable table, long dies, List<String> tests) {
    boolean plain =
        table.tests() instanceof TestColumns.InColumns
            || table.tests() instanceof TestColumns.InVector;
    if (!plain || !hasRoomFor(table, dies, tests.size(), Float.BYTES)) {
      return table;
    }
    int width = tests.size();
    boolean drawn = table.table().schema().getFieldIndex(DieTable.DRAW).isDefined();
    Column draw = drawn ? col(DieTable.DRAW) : lit(0L);
    List<StoredBlock> blocks =
        PassInput.of(Blocks.located(table, tests, draw, col(DieTable.BATCH), table.keys().wafer()))
            .map(block -> StoredBlock.cut(block, width, List.of(block.dies(die -> true))).get(0))
            .list();
    DriverDies copy = new DriverDies(tests, blocks);
    return new DieTable(table.table(), table.tests(), table.key(), table.unfiltered(), copy);
  }

  public boolean has(List<String> wanted) {
    return Set.copyOf(tests).containsAll(wanted);
  }

  /** Blocks whose test {@code i} is {@code wanted.get(i)}. */
  List<LocatedBlock> withTests(List<String> wanted) {
    int[] indexes = wanted.stream().mapToInt(Names.indexes(tests)::get).toArray();
    return blocks.stream().<LocatedBlock>map(block -> new View(block, indexes)).toList();
  }

  /** Whether every die has a value for each of some tests. */
  public boolean isComplete(List<String> wanted) {
    return has(wanted)
        && withTests(wanted).stream()
            .flatMap(block -> IntStream.range(0, wanted.size()).mapToObj(block::values))
            .allMatch(values -> DoubleStream.of(values).allMatch(Double::isFinite));
  }

  private static final class View extends BlockView implements LocatedBlock {
    private final StoredBlock block;
    private final int[] indexes;

    View(StoredBlock block, int[] indexes) {
      super(block);
      this.block = block;
      this.indexes = indexes;
    }

    @Override
    public double[] values(int test) {
      return block.values(indexes[test]);
    }

    @Override
    public String wafer(int die) {
      return block.wafer(die);
    }

    @Override
    public double[] attribute(Attribute attribute) {
      return block.attribute(attribute);
    }
  }
}
