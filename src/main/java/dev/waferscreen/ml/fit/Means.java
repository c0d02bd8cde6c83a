package dev.waferscreen.ml.fit;

import dev.waferscreen.core.Aggregate;
import dev.waferscreen.core.Block;
import dev.waferscreen.core.Moments;
import dev.waferscreen.core.Part;
import dev.waferscreen.ml.pass.Blocks;
import dev.waferscreen.ml.pass.Dies;
import dev.waferscreen.ml.pass.Passes;
import java.util.List;
import java.util.stream.Stream;

/** The means of some tests over the training dies. */
public final class Means implements Aggregate<Block, Means> {
  private static final long serialVersionUID = 1L;

  private final List<Moments> moments;

  private Means(int tests) {
    moments = Stream.generate(Moments::new).limit(tests).toList();
  }

  /** Each test must have a value on some training die, as that of a Cic does. */
  public static List<Double> of(Dies split, List<String> tests) {
    int width = tests.size();
    return Passes.aggregate(Blocks.of(split, tests), () -> new Means(width)).moments.stream()
        .map(Moments::mean)
        .toList();
  }

  @Override
  public void add(Block block) {
    int[] training = block.dies(die -> block.part(die) == Part.TRAIN);
    for (int test = 0; test < moments.size(); test++) {
      moments.get(test).add(block.values(test), training);
    }
  }

  @Override
  public Means merge(Means other) {
    for (int test = 0; test < moments.size(); test++) {
      moments.get(test).merge(other.moments.get(test));
    }
    return this;
  }
}
