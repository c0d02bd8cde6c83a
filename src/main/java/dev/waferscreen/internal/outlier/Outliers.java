package dev.waferscreen.internal.outlier;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.JavaSerialized;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.wafer.WaferGroups;
import dev.waferscreen.internal.engine.wafer.Wafers;
import dev.waferscreen.internal.kernel.Source;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.outlier.budget.Budget;
import dev.waferscreen.internal.outlier.budget.Decision;
import dev.waferscreen.internal.outlier.budget.Demand;
import dev.waferscreen.internal.outlier.budget.FlagReasons;
import dev.waferscreen.internal.outlier.budget.JudgedGroup;
import dev.waferscreen.internal.outlier.rule.Allowance;
import dev.waferscreen.internal.outlier.rule.FailMap;
import dev.waferscreen.internal.outlier.rule.FailRules;
import dev.waferscreen.internal.outlier.rule.MeasurementRules;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.ScreenedGroup;
import dev.waferscreen.internal.outlier.summary.WaferYields;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.stats.Spread;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import scala.Tuple2;

/**
 * The screens on Spark. One wide pass fits and scores each lot by itself, and all further passes
 * read only its scores.
 *
 * @param groups of dies with {@link #ID}
 * @param settings with the rules that ran
 * @param skipped the other rules, each with the reason
 * @param budgets by lot
 */
public record Outliers(
    WaferGroups groups,
    TesterVerdicts verdicts,
    OutlierSettings settings,
    Map<Rule, String> skipped,
    JavaRDD<JudgedGroup> judged,
    WaferYields yields,
    Map<String, Budget> budgets) {
  public static final String ID = DieTable.PREFIX + "id";
  public static final String REASONS = DieTable.PREFIX + "reasons";

  private static final String NO_TESTS = "the dies have no tests";

  /**
   * Screens dies that have their label, and in {@link #ID} a number that names each in every pass.
   */
  public static Outliers of(DieTable given, Reference reference, OutlierSettings asked) {
    Wafers wafers = Wafers.of(given, lit(true), given.key().hasCoordinates());
    if (wafers.sizes().isEmpty()) {
      throw new InputException("Cannot find any dies: the table has no rows.");
    }
    WaferYields yields = TesterVerdicts.yields(given, wafers.sizes().keySet());
    DieTable dies =
        given
            .among(yields.wafers() > 0 ? given.unfiltered() : given.unfiltered().unjudged())
            .with(DieTable.SUBSET, lit(Subset.UNLABELLED.code()));
    WaferGroups groups = WaferGroups.of(new Wafers(dies, wafers.group(), wafers.sizes()));
    Map<Rule, String> skipped = new EnumMap<>(Rule.class);
    List<Rule> wanted = asked.rules().isEmpty() ? Rule.ALL : asked.rules();
    wanted.forEach(
        rule -> obstacle(rule, dies, yields, reference).ifPresent(why -> skipped.put(rule, why)));
    List<TestDefinition> tests = dies.tests().definitions();
    TesterVerdicts verdicts = new TesterVerdicts(groups);
    JavaRDD<ScreenedGroup> screened =
        screen(
            groups,
            verdicts,
            new MeasurementRules(without(asked.with(wanted), skipped), tests, reference.tests()));
    Map<String, Budget> budgets = budgets(screened, asked.allowances());
    for (Rule rule : wanted) {
      if (budgets.values().stream().noneMatch(budget -> budget.rules().contains(rule))) {
        skipped.putIfAbsent(rule, idle(rule));
      }
    }
    PassInput.Shared<Map<String, Budget>> byLot = BroadcastValue.of(dies.table(), budgets);
    PassInput.Shared<List<TestDefinition>> shared = BroadcastValue.of(dies.table(), tests);
    return new Outliers(
        groups,
        verdicts,
        without(asked.with(wanted), skipped),
        skipped,
        screened.map(
            group ->
                new JudgedGroup(
                    group,
                    Objects.requireNonNull(byLot.get().get(group.dies().lot())),
                    shared.get())),
        yields,
        budgets);
  }

  private static Optional<String> obstacle(
      Rule rule, DieTable dies, WaferYields yields, Reference reference) {
    if (!rule.countsFails() && dies.tests().names().isEmpty()) {
      return Optional.of(NO_TESTS);
    }
    if (rule == Rule.STATIC && reference.tests().isEmpty()) {
      return Optional.of("there is no reference of earlier lots");
    }
    if (rule.needsPlaces() && !dies.key().hasCoordinates()) {
      return Optional.of("the dies have no coordinates");
    }
    if (rule.countsFails() && yields.wafers() == 0) {
      return Optional.of("the dies have no bins or other verdicts");
    }
    return rule == Rule.STACK && yields.largestLot() < FailRules.FEWEST_WAFERS
        ? Optional.of("no lot has " + FailRules.FEWEST_WAFERS + " wafers")
        : Optional.empty();
  }

  /** Why a rule that ran has scored no die. */
  private static String idle(Rule rule) {
    return switch (rule) {
      case PAT -> "no lot has " + Spread.FEWEST + " passing dies with a test that varies";
      case STATIC -> "no passing die has a test of the reference";
      case NNR -> "too few passing dies have neighbours and a test with one mode";
      case GDBN, STACK, CLUSTER -> "too few dies around the screened ones have a verdict";
      case DISTANCE, ICS -> "too few passing dies have two or more tests that vary finely";
    };
  }

  /** Refuses to go on without any rule. */
  private static OutlierSettings without(OutlierSettings settings, Map<Rule, String> skipped) {
    List<Rule> left = settings.rules().stream().filter(rule -> !skipped.containsKey(rule)).toList();
    if (left.isEmpty()) {
      // Of a bin map, say what stops the rules that need no tests.
      Rule first =
          NO_TESTS.equals(skipped.get(Rule.PAT)) && settings.rules().equals(Rule.ALL)
              ? Rule.GDBN
              : settings.rules().get(0);
      throw settings.rules().equals(Rule.ALL)
          ? Refusal.of("Cannot screen: %s.", skipped.get(first))
          : Refusal.of("Cannot use %s %s: %s.", Setting.RULES, first.word(), skipped.get(first));
    }
    return settings.with(left);
  }

  /** They end in a shuffle, whose files spare later passes the work. */
  private static JavaRDD<ScreenedGroup> screen(
      WaferGroups groups, TesterVerdicts verdicts, MeasurementRules rules) {
    OutlierSettings settings = rules.settings();
    JavaPairRDD<String, JavaSerialized<ScreenedGroup>> screened =
        groups
            .map(col(ID), rules::screen)
            .mapToPair(group -> new Tuple2<>(group.dies().name(), new JavaSerialized<>(group)));
    if (settings.rules().stream().anyMatch(Rule::countsFails)) {
      screened =
          screened
              .cogroup(verdicts.byGroup(), verdicts.stacks())
              .mapValues(
                  all -> withFails(all._1().iterator().next().get(), all._2(), all._3(), settings));
    }
    return screened
        .mapToPair(group -> group)
        .partitionBy(new HashPartitioner(screened.getNumPartitions()))
        .map(group -> group._2().get());
  }

  private static JavaSerialized<ScreenedGroup> withFails(
      ScreenedGroup group,
      Iterable<Tuple2<String, JavaSerialized<FailMap>>> maps,
      Iterable<JavaSerialized<FailMap>> stack,
      OutlierSettings settings) {
    Map<String, FailMap> wafers = new HashMap<>();
    maps.forEach(wafer -> wafers.put(wafer._1(), wafer._2().get()));
    FailMap lot = stack.iterator().hasNext() ? stack.iterator().next().get() : FailMap.EMPTY;
    return new JavaSerialized<>(FailRules.screen(group, wafers, lot, settings));
  }

  private static Map<String, Budget> budgets(
      JavaRDD<ScreenedGroup> screened, List<Allowance> allowances) {
    JavaRDD<Tuple2<String, Budget>> budgets =
        screened
            .mapToPair(
                group ->
                    new Tuple2<>(
                        group.dies().lot(), new JavaSerialized<>(new Demand(group, allowances))))
            .reduceByKey((one, other) -> new JavaSerialized<>(one.get().merge(other.get())))
            .map(lot -> new Tuple2<>(lot._1(), lot._2().get().budget()));
    return PassInput.of(budgets).list().stream().collect(Collectors.toMap(Tuple2::_1, Tuple2::_2));
  }

  public DieTable dies() {
    return groups.groups().dies();
  }

  public List<TestDefinition> tests() {
    return dies().tests().definitions();
  }

  public Source<JudgedGroup> source() {
    return PassInput.of(judged);
  }

  /**
   * The dies with a score, a prediction and {@link #REASONS}, which are null for one that was not
   * screened.
   */
  public DieTable scored() {
    StructType schema =
        new StructType()
            .add(ID, DataTypes.LongType)
            .add(DieTable.SCORE, DataTypes.DoubleType)
            .add(DieTable.PREDICTION, DataTypes.DoubleType)
            .add(REASONS, DataTypes.StringType);
    Dataset<Row> table = dies().table();
    Dataset<Row> scores =
        table
            .sparkSession()
            .createDataFrame(judged.flatMap(group -> rows(group).iterator()), schema);
    return dies().on(table.join(scores, new String[] {ID}, "left"));
  }

  private static List<Row> rows(JudgedGroup group) {
    FlagReasons reasons = new FlagReasons(group.limits());
    double[] scores = reasons.limits().decision().multiples();
    Map<Integer, List<Decision.Flag>> flags = reasons.byDie();
    return group.screened().screened().stream()
        .mapToObj(
            die ->
                RowFactory.create(
                    group.dies().ids()[die],
                    scores[die],
                    flags.containsKey(die) ? 1.0 : 0.0,
                    flags.containsKey(die) ? reasons.text(flags.get(die)) : ""))
        .toList();
  }
}
