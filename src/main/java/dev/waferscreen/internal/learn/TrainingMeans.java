package dev.waferscreen.internal.learn;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.Blocks;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.kernel.Aggregate;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.numeric.Extremes;
import dev.waferscreen.internal.numeric.InstrumentCodes;
import dev.waferscreen.internal.numeric.Moments;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** The mean of each test over the training dies, without an instrument's overflow codes. */
public final class TrainingMeans implements Aggregate<Block, TrainingMeans> {

  private final List<InstrumentCodes> codes;
  private final List<Extremes> extremes;
  private final List<Moments> moments;

  private TrainingMeans(List<InstrumentCodes> codes) {
    this.codes = codes;
    extremes = Stream.generate(Extremes::new).limit(codes.size()).toList();
    moments = Stream.generate(Moments::new).limit(codes.size()).toList();
  }

  /** Only all dies together show which values are codes, so tests with any take a second pass. */
  public static List<Double> of(DieTable split, List<String> tests) {
    PassInput<Block> blocks = Blocks.of(split, tests, Blocks.With.NOTHING);
    List<InstrumentCodes> none = Collections.nCopies(tests.size(), InstrumentCodes.NONE);
    TrainingMeans first = blocks.aggregate(() -> new TrainingMeans(none));
    List<InstrumentCodes> found = first.extremes.stream().map(Extremes::codes).toList();
    boolean again = found.stream().anyMatch(InstrumentCodes::any);
    TrainingMeans means = again ? blocks.aggregate(() -> new TrainingMeans(found)) : first;
    return means.moments.stream().map(test -> test.count() == 0 ? 0 : test.mean()).toList();
  }

  @Override
  public void add(Block block) {
    int[] training = block.dies(die -> block.subset(die) == Subset.TRAIN);
    for (int test = 0; test < moments.size(); test++) {
      double[] values = block.values(test);
      extremes.get(test).add(values, training);
      moments.get(test).add(codes.get(test).masked(values), training);
    }
  }

  @Override
  public TrainingMeans merge(TrainingMeans other) {
    for (int test = 0; test < moments.size(); test++) {
      extremes.get(test).merge(other.extremes.get(test));
      moments.get(test).merge(other.moments.get(test));
    }
    return this;
  }
}
