package dev.waferscreen.bench;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.when;

import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.Subset;
import dev.waferscreen.internal.engine.scan.WideDataFrames;
import dev.waferscreen.internal.engine.table.BatchKeys;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.learn.Training;
import dev.waferscreen.internal.learn.TrainingPlan;
import dev.waferscreen.internal.learn.method.TunedModel;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.metrics.ScoreTable;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.score.Scoring;
import dev.waferscreen.internal.split.Holdout;
import dev.waferscreen.internal.split.Splitter;
import dev.waferscreen.internal.text.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** One table under one of the splits of {@link TrialFiles}. */
record Trial(List<String> tests, List<Die> dies, long seed) {
  /** The place is the wafer, x and y, which are empty where the table has none. */
  record Die(double[] values, int label, Subset subset, List<String> place) {}

  /** One trial for each seed. */
  static List<Trial> read(Path file) throws IOException {
    List<List<String>> rows =
        Files.readAllLines(file).stream().map(line -> List.of(line.split(",", -1))).toList();
    return IntStream.rangeClosed(1, TrialFiles.SEEDS).mapToObj(seed -> of(rows, seed)).toList();
  }

  private static Trial of(List<List<String>> rows, int seed) {
    List<String> header = rows.get(0);
    int first = header.indexOf("t0");
    int split = header.indexOf(TrialFiles.SPLIT + seed);
    List<Die> dies = new ArrayList<>();
    for (List<String> row : rows.subList(1, rows.size())) {
      double[] values =
          row.stream()
              .skip(first)
              .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
              .toArray();
      Subset subset =
          switch (row.get(split)) {
            case "holdout" -> Subset.HOLDOUT;
            case "tune" -> Subset.TUNE;
            default -> Subset.TRAIN;
          };
      dies.add(
          new Die(
              values, Integer.parseInt(row.get(0)), subset, row.subList(1, TrialFiles.KEY.size())));
    }
    return new Trial(header.subList(first, header.size()), dies, seed);
  }

  List<Die> in(Subset subset) {
    return dies.stream().filter(die -> die.subset() == subset).toList();
  }

  /** Our models, the best first, with default settings. They see no place and no held-out die. */
  List<FittedModel> fit(SparkSession spark, String method) {
    List<Die> known = dies.stream().filter(die -> die.subset() != Subset.HOLDOUT).toList();
    return fit(table(spark, known, List.of()), method);
  }

  double kappa(FittedModel model) {
    int[] places = model.scorer().tests().stream().mapToInt(tests::indexOf).toArray();
    ScoreTable holdout = new ScoreTable();
    for (Die die : in(Subset.HOLDOUT)) {
      double[] values = IntStream.of(places).mapToDouble(test -> die.values()[test]).toArray();
      holdout.add(model.scorer().score(values), die.label(), 1);
    }
    return holdout.at(model.cutoffs().overall()).kappa();
  }

  /**
   * That of a model that may use places, and so gets whole wafers, though no label of the held-out
   * half.
   */
  double kappaWithPlaces(SparkSession spark, String method) {
    DieTable all = table(spark, dies, List.of(DieColumn.WAFER, DieColumn.X, DieColumn.Y));
    FittedModel model = fit(all, method).get(0);
    ScoreTable holdout = new ScoreTable();
    Scoring.of(all, model)
        .dies()
        .table()
        .where("part = 'holdout'")
        .select(DieTable.SCORE, "truth")
        .collectAsList()
        .forEach(die -> holdout.add(die.getDouble(0), die.getInt(1), 1));
    return holdout.at(model.cutoffs().overall()).kappa();
  }

  /** Given half of a table, each method divides it in its own way. */
  private List<FittedModel> fit(DieTable given, String method) {
    Splitter splitter =
        in(Subset.TUNE).isEmpty()
            ? Splitter.drawn(given, Holdout.NONE, seed)
            : Splitter.given(given, col("part"), seed);
    TrainingPlan plan =
        new TrainingPlan(Workloads.methods(method), DriftScaling.NONE, TuneSettings.DEFAULT);
    try (Training training = new Training(given, splitter, plan)) {
      return training.fit(new Warnings()).stream().map(TunedModel::model).toList();
    }
  }

  /** Dies of the held-out half have no label. */
  private DieTable table(SparkSession spark, List<Die> some, List<DieColumn> key) {
    StructType schema =
        StructType.fromDDL("truth int, part string, wafer string, x string, y string");
    for (String test : tests) {
      schema = schema.add(test, DataTypes.DoubleType);
    }
    List<Object[]> rows = new ArrayList<>();
    for (Die die : some) {
      List<Object> cells = new ArrayList<>(List.of(die.label(), Names.word(die.subset())));
      cells.addAll(die.place());
      DoubleStream.of(die.values()).forEach(cells::add);
      rows.add(cells.toArray());
    }
    // From a broadcast, so that no task has to carry the rows.
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Broadcast<List<Object[]>> shared = context.broadcast(rows);
    Dataset<Row> table =
        WideDataFrames.of(
            spark,
            context.parallelize(List.of(0), 1).flatMap(unused -> shared.value().iterator()),
            schema);
    return BatchKeys.assign(
        new DieTable(table, TestColumns.inColumns(schema, tests), DieKey.of(key))
            .labelledBy(when(col("part").notEqual("holdout"), col("truth"))),
        Batching.NONE);
  }
}
