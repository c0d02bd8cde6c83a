package dev.waferscreen.cli;

import dev.waferscreen.internal.command.TuneRequest;
import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.cutoff.Pooling;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.split.Holdout;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which dies are held out, and how cutoffs are chosen. */
final class TuneOptions {
  @Option(
      names = "--holdout",
      paramLabel = "SHARE",
      description =
          "The share of the labelled dies that is set aside, only to evaluate the model: below"
              + " 100%, or 0 for none. With five or more labelled wafers, whole wafers are set"
              + " aside. Default: 30%, and 0 with --retune.")
  @Nullable String holdout;

  @Option(
      names = "--split-column",
      paramLabel = "COL",
      description =
          "A column with your own split, in place of --holdout and the sample sizes. Each labelled"
              + " die needs the word train, pattern, tune or holdout there.")
  String splitColumn = "";

  @Option(
      names = "--batch",
      paramLabel = "WHAT",
      description =
          "Which dies share a cutoff: those of a wafer or a lot, those that agree in some columns"
              + " (COL,COL), each run of a number of dies (500), or with none, all. Default: wafer,"
              + " or for score the model's batches.")
  @Nullable String batch;

  @Option(
      names = "--min-batch-labels",
      paramLabel = "N",
      description =
          "How many tuning dies of each class a batch needs for a cutoff of its own. A batch with"
              + " fewer takes the overall cutoff. At 1 and with --pooling auto, dies of one class"
              + " are enough. Default: 1.")
  @Nullable Integer minBatchLabels;

  @Option(
      names = "--pooling",
      paramLabel = "HOW",
      description =
          "How a batch's cutoff is chosen. With auto, it moves away from the overall cutoff only as"
              + " far as the batch's labels justify. With none, it is the best cutoff for the"
              + " batch's own dies. Default: auto, but none where the paper's method alone is"
              + " chosen.")
  @Nullable String pooling;

  @Option(
      names = "--objective",
      paramLabel = "GOAL",
      description =
          "What a cutoff is chosen for. kappa and accuracy maximize that figure."
              + " cost:ESCAPE:OVERKILL minimizes the cost at two prices, as in cost:100:1."
              + " budget:SHARE catches most within a yield loss, as in budget:0.5%. midpoint is"
              + " half the sum of the mean scores of defective and good dies, and naive is half"
              + " their difference. fixed:CUTOFF is the number that you give. Default: kappa.")
  @Nullable String objective;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description =
          "The seed of every random draw. The same seed and dies give the same result. Default: 1.")
  long seed = 1;

  TuneRequest request() {
    return new TuneRequest(
        objective == null ? null : Objective.parse(objective),
        batch == null ? null : Batching.parse(batch),
        minBatchLabels,
        pooling == null ? null : Pooling.parse(pooling),
        holdout == null ? null : Holdout.parse(holdout),
        splitColumn,
        seed);
  }

  /** Refuses the options that only a command which tunes can use. */
  void requireOnlyBatches() {
    if (objective != null
        || minBatchLabels != null
        || pooling != null
        || holdout != null
        || !splitColumn.isEmpty()) {
      throw Refusal.of(
          "Cannot use --objective, --min-batch-labels, --pooling, --holdout or --split-column"
              + " without --retune: the model's cutoffs stay as they are.");
    }
  }
}
