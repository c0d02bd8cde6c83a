package dev.waferscreen.internal.engine.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.kernel.BlockView;
import dev.waferscreen.internal.kernel.LocatedBlock;
import dev.waferscreen.internal.kernel.StoredBlock;
import dev.waferscreen.internal.kernel.WholeWafer;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;

/**
 * The dies of a small table, read once and held on the driver with their label, part, batch and
 * draw.
 */
public record DriverDies(List<String> tests, List<StoredBlock> blocks) {
  /** A table of up to so many values is held. Every result is the same either way. */
  public static final String HELD_VALUES = "spark.waferscreen.oneTaskValues";

  /** What a die costs besides its tests, in values. */
  private static final int DIE = 16;

  /** Whether so many dies are few enough, where a value takes so many bytes. */
  public static boolean fit(DieTable table, long dies, int tests, int bytes) {
    return dies * (tests + DIE) * bytes
        <= Long.parseLong(table.table().sparkSession().conf().get(HELD_VALUES, "16000000"));
  }

  /**
   * The same table, whose passes over these tests then need no job, if its so many dies are few
   * enough.
   */
  public static DieTable hold(DieTable table, long dies, List<String> tests) {
    boolean plain =
        table.tests() instanceof TestColumns.InColumns
            || table.tests() instanceof TestColumns.InVector;
    if (!plain || !fit(table, dies, tests.size(), Float.BYTES)) {
      return table;
    }
    int width = tests.size();
    Column draw = table.has(DieTable.DRAW) ? col(DieTable.DRAW) : lit(0L);
    List<StoredBlock> blocks =
        PassInput.of(Blocks.located(table, tests, draw, col(DieTable.BATCH), table.keys().wafer()))
            .map(block -> StoredBlock.cut(block, width, List.of(block.dies(die -> true))).get(0))
            .list();
    return new DieTable(
        table.table(),
        table.tests(),
        table.key(),
        table.unfiltered(),
        new DriverDies(tests, blocks));
  }

  public boolean has(List<String> wanted) {
    return Set.copyOf(tests).containsAll(wanted);
  }

  /** With some tests. */
  List<LocatedBlock> reading(List<String> wanted) {
    int[] places = wanted.stream().mapToInt(Names.indexes(tests)::get).toArray();
    return blocks.stream().<LocatedBlock>map(block -> new View(block, places)).toList();
  }

  /** Whether every die has a value for each of some tests. */
  public boolean isComplete(List<String> wanted) {
    return has(wanted)
        && reading(wanted).stream()
            .allMatch(
                block ->
                    IntStream.range(0, wanted.size())
                        .allMatch(
                            test ->
                                DoubleStream.of(block.values(test)).allMatch(Double::isFinite)));
  }

  public List<WholeWafer> wafers() {
    return blocks.stream()
        .flatMap(block -> StoredBlock.byWafer(block, tests.size(), wafer -> true).stream())
        .collect(Collectors.groupingBy(piece -> piece.wafer(0)))
        .values()
        .stream()
        .map(WholeWafer::new)
        .toList();
  }

  private static final class View extends BlockView implements LocatedBlock {
    private final StoredBlock block;
    private final int[] places;

    View(StoredBlock block, int[] places) {
      super(block);
      this.block = block;
      this.places = places;
    }

    @Override
    public double[] values(int test) {
      return block.values(places[test]);
    }

    @Override
    public String wafer(int die) {
      return block.wafer(die);
    }

    @Override
    public double[] attribute(Attribute fact) {
      return block.attribute(fact);
    }
  }
}
