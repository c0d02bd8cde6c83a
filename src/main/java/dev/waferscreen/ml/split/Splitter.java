package dev.waferscreen.ml.split;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.core.Holdout;
import dev.waferscreen.core.Label;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.Part;
import dev.waferscreen.core.Sampling;
import dev.waferscreen.ml.pass.Dies;
import java.util.Optional;
import org.apache.spark.sql.Column;

/** Decides which dies do what. It takes dies that have their label and their batch. */
public interface Splitter {
  /** Every method that is given to one splitter gets the same holdout. */
  Split split(Sampling sampling);

  /** The user's own split, whatever the method. */
  static Splitter given(Dies dies, Column words, long seed) {
    Split split = byWords(dies, words, seed);
    return sampling -> split;
  }

  /** The split that a column of words such as train and tune spells out. */
  static Split byWords(Dies dies, Column words, long seed) {
    Census census = Census.of(dies, Optional.of(words), lit(0L));
    return new Split(
        dies.with(Dies.PART, Census.orNotMeasured(census.measured(), Census.partCode(words))),
        census.byPart(),
        Draw.of(seed, dies, census));
  }

  /** Puts every labelled die in one part. */
  static Split allIn(Part part, Dies dies) {
    return byWords(dies, when(col(Dies.LABEL).notEqual(Label.UNKNOWN), Names.word(part)), 0);
  }

  static Splitter drawn(Dies dies, Holdout holdout, long seed) {
    return new DrawnSplitter(dies, holdout, seed);
  }
}
