package dev.waferscreen.internal.outlier;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.pass.BroadcastValue;
import dev.waferscreen.internal.engine.pass.JavaSerialized;
import dev.waferscreen.internal.engine.pass.PassInput;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.wafer.WaferGroups;
import dev.waferscreen.internal.engine.wafer.Wafers;
import dev.waferscreen.internal.kernel.PassData;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.outlier.budget.Budget;
import dev.waferscreen.internal.outlier.budget.BudgetedGroup;
import dev.waferscreen.internal.outlier.budget.FlagReasons;
import dev.waferscreen.internal.outlier.budget.GroupFlags;
import dev.waferscreen.internal.outlier.budget.PriorityCounts;
import dev.waferscreen.internal.outlier.rule.FailMap;
import dev.waferscreen.internal.outlier.rule.FailScoring;
import dev.waferscreen.internal.outlier.rule.LimitPolicy;
import dev.waferscreen.internal.outlier.rule.MeasurementScoring;
import dev.waferscreen.internal.outlier.rule.OutlierSettings;
import dev.waferscreen.internal.outlier.rule.Rule;
import dev.waferscreen.internal.outlier.rule.ScoredGroup;
import dev.waferscreen.internal.outlier.rule.SkipReason;
import dev.waferscreen.internal.outlier.rule.StackRule;
import dev.waferscreen.internal.outlier.summary.WaferYields;
import dev.waferscreen.internal.program.TestDefinition;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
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
 * Runs the outlier rules on Spark. One pass over all tests fits and scores each lot by itself, a
 * second shares out each lot's budget, and all further passes read only the scores.
 *
 * @param groups their dies have the column {@link #ID}
 * @param settings they name only the rules that ran
 * @param skipped the other rules that were wanted
 * @param budgets by lot
 */
public record Outliers(
    WaferGroups groups,
    TesterVerdicts verdicts,
    OutlierSettings settings,
    Map<Rule, SkipReason> skipped,
    JavaRDD<BudgetedGroup> budgeted,
    WaferYields yields,
    Map<String, Budget> budgets) {
  public static final String ID = DieTable.PREFIX + "id";
  public static final String REASONS = DieTable.PREFIX + "reasons";

  /** The dies need a label column, and in {@link #ID} a number that is the same in every pass. */
  public static Outliers of(DieTable given, ReferenceLots reference, OutlierSettings asked) {
    Wafers wafers = Wafers.of(given, lit(true), given.key().hasCoordinates());
    if (wafers.sizes().isEmpty()) {
      throw Refusal.of("Cannot find any dies: the table has no rows.");
    }
    WaferYields yields = TesterVerdicts.yields(given, wafers.sizes().keySet()).ofJudgedLots();
    DieTable dies =
        given
            .withUnfiltered(
                yields.wafers() > 0 ? given.unfiltered() : given.unfiltered().withoutVerdicts())
            .with(DieTable.SUBSET, lit(Subset.UNLABELLED.code()));
    List<TestDefinition> tests = dies.tests().definitions();
    Predicate<SkipReason> lacking =
        reason ->
            switch (reason) {
              case NO_TESTS -> tests.isEmpty();
              case NO_REFERENCE -> reference.tests().isEmpty();
              case NO_COORDINATES -> !dies.key().hasCoordinates();
              case NO_VERDICTS -> yields.wafers() == 0;
              case TOO_FEW_WAFERS -> yields.largestLot() < StackRule.FEWEST_WAFERS;
              default -> false;
            };
    List<Rule> wanted = asked.rules().isEmpty() ? Rule.ALL : asked.rules();
    Map<Rule, SkipReason> skipped = new EnumMap<>(Rule.class);
    wanted.forEach(rule -> rule.obstacle(lacking).ifPresent(why -> skipped.put(rule, why)));

    WaferGroups groups = WaferGroups.of(new Wafers(dies, wafers.group(), wafers.sizes()));
    TesterVerdicts verdicts = new TesterVerdicts(groups);
    MeasurementScoring rules =
        new MeasurementScoring(asked.with(remaining(wanted, skipped)), tests, reference.tests());
    JavaRDD<ScoredGroup> scored = score(groups, verdicts, rules);
    Map<String, Budget> budgets = budgets(scored, asked.policies());
    wanted.stream()
        .filter(rule -> budgets.values().stream().noneMatch(lot -> lot.rules().contains(rule)))
        .forEach(idle -> skipped.putIfAbsent(idle, idle.whenIdle()));
    OutlierSettings ran = asked.with(remaining(wanted, skipped));

    PassInput.Shared<Map<String, Budget>> byLot = BroadcastValue.of(dies.table(), budgets);
    PassInput.Shared<List<TestDefinition>> shared = BroadcastValue.of(dies.table(), tests);
    JavaRDD<BudgetedGroup> judged =
        scored.map(
            group -> {
              Budget budget = Objects.requireNonNull(byLot.get().get(group.dies().lot()));
              return new BudgetedGroup(group, budget, shared.get());
            });
    return new Outliers(groups, verdicts, ran, skipped, judged, yields, budgets);
  }

  /** The rules that are not skipped. It refuses to go on without any. */
  private static List<Rule> remaining(List<Rule> wanted, Map<Rule, SkipReason> skipped) {
    List<Rule> left = wanted.stream().filter(rule -> !skipped.containsKey(rule)).toList();
    if (!left.isEmpty()) {
      return left;
    }
    // A bin map needs no tests, so its user is told what stops the rules on fails.
    boolean all = wanted.equals(Rule.ALL);
    Rule first = all && skipped.get(Rule.PAT) == SkipReason.NO_TESTS ? Rule.GDBN : wanted.get(0);
    String why = Objects.requireNonNull(skipped.get(first)).text();
    throw all
        ? Refusal.of("Cannot screen: %s.", why)
        : Refusal.of("Cannot use %s %s: %s.", Setting.RULES, first.word(), why);
  }

  private static JavaRDD<ScoredGroup> score(
      WaferGroups groups, TesterVerdicts verdicts, MeasurementScoring rules) {
    OutlierSettings settings = rules.settings();
    JavaPairRDD<String, JavaSerialized<ScoredGroup>> scored =
        groups
            .map(col(ID), rules::score)
            .mapToPair(group -> new Tuple2<>(group.dies().name(), new JavaSerialized<>(group)));
    if (settings.rules().stream().anyMatch(Rule::readsFails)) {
      scored =
          scored
              .cogroup(verdicts.byGroup(), verdicts.stacks())
              .mapValues(all -> withFails(all._1(), all._2(), all._3(), settings));
    }
    // End in a shuffle, whose files spare later passes the scoring. Without mapToPair, Spark would
    // keep the partitioner of the cogroup and skip it.
    return scored
        .mapToPair(group -> group)
        .partitionBy(new HashPartitioner(scored.getNumPartitions()))
        .map(group -> group._2().get());
  }

  /** It may change the group, which was just read from a shuffle and belongs to this task. */
  private static JavaSerialized<ScoredGroup> withFails(
      Iterable<JavaSerialized<ScoredGroup>> scored,
      Iterable<Tuple2<String, JavaSerialized<FailMap>>> maps,
      Iterable<JavaSerialized<FailMap>> stack,
      OutlierSettings settings) {
    JavaSerialized<ScoredGroup> group = scored.iterator().next();
    Map<String, FailMap> wafers = new HashMap<>();
    maps.forEach(wafer -> wafers.put(wafer._1(), wafer._2().get()));
    FailMap lot = stack.iterator().hasNext() ? stack.iterator().next().get() : FailMap.EMPTY;
    FailScoring.addTo(group.get(), wafers, lot, settings);
    return group;
  }

  private static Map<String, Budget> budgets(
      JavaRDD<ScoredGroup> scored, List<LimitPolicy> policies) {
    JavaRDD<Tuple2<String, Budget>> budgets =
        scored
            .mapToPair(group -> new Tuple2<>(group.dies().lot(), group))
            .mapValues(group -> new JavaSerialized<>(new PriorityCounts(group, policies)))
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

  public PassData<BudgetedGroup> source() {
    return PassInput.of(budgeted);
  }

  /** The dies with a score, a prediction and {@link #REASONS}, all null if not screened. */
  public DieTable scored() {
    StructType schema =
        new StructType()
            .add(ID, DataTypes.LongType)
            .add(DieTable.SCORE, DataTypes.DoubleType)
            .add(DieTable.PREDICTION, DataTypes.DoubleType)
            .add(REASONS, DataTypes.StringType);
    Dataset<Row> table = dies().table();
    JavaRDD<Row> rows = budgeted.flatMap(group -> rows(group).iterator());
    Dataset<Row> scores = table.sparkSession().createDataFrame(rows, schema);
    return dies().withTable(table.join(scores, new String[] {ID}, "left"));
  }

  private static List<Row> rows(BudgetedGroup group) {
    FlagReasons reasons = new FlagReasons(group.limits());
    double[] scores = reasons.limits().groupFlags().relativeScores();
    Map<Integer, List<GroupFlags.Flag>> flags = reasons.byDie();
    List<Row> rows = new ArrayList<>();
    for (int die : group.scored().screened().stream().toArray()) {
      double prediction = flags.containsKey(die) ? 1 : 0;
      String text = flags.containsKey(die) ? reasons.text(flags.get(die)) : "";
      rows.add(RowFactory.create(group.dies().ids()[die], scores[die], prediction, text));
    }
    return rows;
  }
}
