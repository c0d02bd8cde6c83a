package dev.waferscreen.internal.learn.joint;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.engine.Blocks;
import dev.waferscreen.internal.engine.DieTable;
import dev.waferscreen.internal.engine.Items;
import dev.waferscreen.internal.kernel.Block;
import dev.waferscreen.internal.learn.Learner;
import dev.waferscreen.internal.learn.bins.BinEdges;
import dev.waferscreen.internal.learn.bins.BinnedBlock;
import dev.waferscreen.internal.learn.bins.BinnedTests;
import dev.waferscreen.internal.learn.bins.BinnedTraining;
import dev.waferscreen.internal.learn.bins.FoldModels;
import dev.waferscreen.internal.model.PlaceTest;
import dev.waferscreen.internal.model.Screen;
import dev.waferscreen.internal.score.PlaceColumns;
import dev.waferscreen.internal.split.Split;
import dev.waferscreen.internal.stats.DieSample;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;

/**
 * The joint method on Spark. Two wide passes bin and count every test, and a sample chooses and
 * combines tests. The rounds then pass over the chosen ones alone.
 */
final class JointLearner implements Learner {
  /** The most tests of which the sample relates each to all others. */
  private static final int POOL = 768;

  /** So many leading tests are offered as residuals against their neighbours. */
  private static final int RESIDUALS = 8;

  private final BinnedTraining training;
  private final JointMethod settings;
  private final BinnedTests tests;
  private final List<String> pool;
  private final List<DieSample.Die> sample;

  JointLearner(Split split, JointMethod settings, Screen.Inputs inputs) {
    this.settings = settings;
    training = BinnedTraining.of(split, inputs, true);
    List<BinEdges> edges = training.edges(training.split().dies(), inputs.tests());
    tests = BinnedTests.count(training.binned(edges), inputs.tests(), edges, BinnedTraining.FOLDS);
    pool = pool(tests, inputs);
    DieSample.Pick pick = training.sample()::dies;
    int width = pool.size();
    sample =
        blocks(training.split().dies(), pool).aggregate(() -> new DieSample(width, pick)).dies();
  }

  /** The tests that vary, in their own order. One that some file lacks is a last resort. */
  private static List<String> pool(BinnedTests tests, Screen.Inputs inputs) {
    List<String> ranked = tests.leading();
    List<String> whole =
        ranked.stream().filter(test -> !inputs.unscaled(test).lineage().patchy()).toList();
    Set<String> best =
        (whole.isEmpty() ? ranked : whole).stream().limit(POOL).collect(Collectors.toSet());
    if (best.isEmpty()) {
      throw BinnedTests.noCic();
    }
    return tests.names().stream().filter(best::contains).toList();
  }

  private static Items<Block> blocks(DieTable dies, List<String> inputs) {
    Column number =
        col(DieTable.DRAW).bitwiseAND(~JointPlan.FOLD_BITS).plus(col(DieTable.FOLD).plus(1));
    return Blocks.of(dies, inputs, number, lit(""));
  }

  @Override
  public Result fit(TuneSettings tuning) {
    return fit(tuning, settings.maxTests());
  }

  @Override
  public Result fit(TuneSettings tuning, int mostTests) {
    JointPlan plain = JointPlan.of(sample, pool, tests, mostTests);
    DieTable dies = training.split().dies();
    List<PlaceTest> places = places(plain);
    DieTable placed = PlaceColumns.add(dies, places);
    JointPlan plan =
        places.isEmpty()
            ? plain
            : plain.with(
                places, training.edges(placed, places.stream().map(PlaceTest::name).toList()));
    FoldModels models = learn(placed, plan).models(plan);
    boolean usesPlaces = places.stream().anyMatch(place -> models.inputs().contains(place.name()));
    Screen.Learned learned =
        new Screen.Learned(JointMethod.NAME, models.whole(), tests.ranking(), List.of());
    return training.finish(usesPlaces ? placed : dies, learned, models, tests, tuning);
  }

  private List<PlaceTest> places(JointPlan plan) {
    DieTable dies = training.split().dies();
    if (!settings.usePlaces() || !dies.key().hasCoordinates()) {
      return List.of();
    }
    List<PlaceTest> places = new ArrayList<>();
    Stream.of(PlaceTest.Kind.X, PlaceTest.Kind.Y)
        .forEach(kind -> places.add(new PlaceTest(kind, "")));
    if (PlaceColumns.hasVerdictsBesideLabels(dies)) {
      places.add(new PlaceTest(PlaceTest.Kind.FAILED_NEIGHBOURS, ""));
    }
    tests.leading().stream()
        .filter(plan.tests(BinnedBlock.TUNE)::contains)
        .limit(RESIDUALS)
        .forEach(test -> places.add(new PlaceTest(PlaceTest.Kind.RESIDUAL, test)));
    places.removeIf(place -> tests.names().contains(place.name()));
    return places;
  }

  private JointCics learn(DieTable dies, JointPlan plan) {
    Items<Block> blocks = blocks(dies, plan.inputs());
    Items.Shared<JointPlan> shared = blocks.share(plan);
    Items<JointBlock> binned =
        training.forRounds(
            blocks.map(block -> new JointBlock(block, shared.get())), plan.columns().size());
    try {
      return JointCics.learn(binned, plan, tests.counts(), training.folds(), settings.maxCics());
    } finally {
      binned.release();
    }
  }
}
