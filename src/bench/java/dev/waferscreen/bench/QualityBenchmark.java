package dev.waferscreen.bench;

import dev.waferscreen.bench.TrialFiles.Protocol;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.spark.sql.SparkSession;

/** Holdout kappas of our methods and their peers on real data; see docs/benchmarks/quality.md. */
record QualityBenchmark(Path data, Path work, Markdown page) {
  /** Ours are always measured anew, while the peers' results stay true and are kept in git. */
  private static final Path CACHE = Path.of("src/bench/peer-kappas.tsv");

  private static final String PAPER = "`paper`";
  private static final String DEFAULT = "default";
  private static final String JOINT = "`joint`";
  private static final String WITH_PLACES = "`joint` with places";
  private static final String WITHOUT_NEARNESS = "`joint` without nearness";
  private static final String CICS = "Cics of the default beside guards";
  private static final List<String> PEERS =
      List.of("Envelope", "RandomForest", "XGBoost", "CatBoost");

  void tables() throws IOException, InterruptedException {
    compare(
        measure(
            "Half splits",
            Protocol.HALF,
            TrialFiles.TABLES,
            PAPER,
            DEFAULT,
            JOINT,
            WITHOUT_NEARNESS));
  }

  void few() throws IOException, InterruptedException {
    compare(measure("Few samples", Protocol.FEW, TrialFiles.TABLES, PAPER, DEFAULT, JOINT));
  }

  void wafers() throws IOException, InterruptedException {
    String[] ours = {PAPER, DEFAULT, JOINT, WITH_PLACES};
    measure("Half of the dies", Protocol.HALF, TrialFiles.WAFERS, ours);
    measure("The next wafer", Protocol.NEXT, TrialFiles.PAIRS, ours);
  }

  /** Writes a row for each table, and gives its figures by column, as means over the seeds. */
  private Map<String, Map<String, Double>> measure(
      String title, Protocol protocol, List<String> tables, String... ours)
      throws IOException, InterruptedException {
    List<String> contenders = Stream.concat(Stream.of(ours), PEERS.stream()).toList();
    Map<String, Map<String, Double>> figures = new LinkedHashMap<>();
    try (SparkSession spark = BenchSessions.local()) {
      Path folder = work.resolve("trials").resolve(Names.word(protocol));
      TrialFiles.write(spark, data, tables, protocol, folder);
      Processes.python("peers.py", CACHE, folder);
      page.table(title, contenders, CICS);
      for (String table : tables) {
        List<Map<String, Double>> seeds =
            Trial.read(folder.resolve(table + ".csv")).parallelStream()
                .map(trial -> ours(spark, trial, contenders))
                .toList();
        Map<String, Double> means = means(seeds);
        means.putAll(peers(protocol, table));
        figures.put(table, means);
        row(table, contenders, means);
      }
    }
    row("**Mean**", contenders, means(List.copyOf(figures.values())));
    return figures;
  }

  private static Map<String, Double> ours(
      SparkSession spark, Trial trial, List<String> contenders) {
    // The default fits the paper's method too, unless that gives no model and so flags nothing.
    List<FittedModel> fitted = trial.fit(spark, "auto");
    Map<String, Double> figures = new HashMap<>(Map.of(PAPER, 0.0));
    fitted.stream()
        .filter(model -> model.method().equals("paper"))
        .forEach(model -> figures.put(PAPER, trial.kappa(model)));
    figures.put(DEFAULT, trial.kappa(fitted.get(0)));
    figures.put(
        CICS,
        (double) fitted.get(0).scorer().cics().stream().filter(cic -> cic.guard() == null).count());
    figures.put(JOINT, trial.kappa(trial.fit(spark, "joint").get(0)));
    if (contenders.contains(WITHOUT_NEARNESS)) {
      figures.put(
          WITHOUT_NEARNESS, trial.kappa(trial.fit(spark, Workloads.WITHOUT_NEARNESS).get(0)));
    }
    if (contenders.contains(WITH_PLACES)) {
      figures.put(WITH_PLACES, trial.kappaWithPlaces(spark, "joint"));
    }
    return figures;
  }

  /** The lines of the cache are described in peers.py. */
  private static Map<String, Double> peers(Protocol protocol, String table) throws IOException {
    Map<String, Double> means = new HashMap<>();
    for (String line : Files.readAllLines(CACHE)) {
      List<String> cells = List.of(line.split("\t", -1));
      if (cells.subList(0, 2).equals(List.of(Names.word(protocol), table))) {
        DoubleStream kappas = cells.stream().skip(4).mapToDouble(Double::parseDouble);
        means.put(cells.get(2), kappas.average().orElseThrow());
      }
    }
    return means;
  }

  private static Map<String, Double> means(List<Map<String, Double>> rows) {
    Map<String, Double> means = new HashMap<>();
    rows.forEach(
        row -> row.forEach((column, one) -> means.merge(column, one / rows.size(), Double::sum)));
    return means;
  }

  /** The best kappa is bold. */
  private void row(String title, List<String> contenders, Map<String, Double> figures) {
    String best = Numbers.ratio(contenders.stream().mapToDouble(figures::get).max().orElseThrow());
    page.row(
        title,
        contenders.stream()
            .map(contender -> Numbers.ratio(figures.get(contender)))
            .map(kappa -> kappa.equals(best) ? "**" + kappa + "**" : kappa)
            .toList(),
        Numbers.format("%.1f", figures.get(CICS)));
  }

  /** Table by table, so that how hard a table is does not count as noise. */
  private void compare(Map<String, Map<String, Double>> figures) {
    page.table(
        "Ours less another",
        "Mean",
        "Standard error",
        "Mean on the nine check tables",
        "Tables lost",
        "Largest loss");
    for (String ours : List.of(DEFAULT, JOINT)) {
      PEERS.subList(1, PEERS.size()).forEach(peer -> compare(figures, ours, peer));
    }
    if (figures.values().stream().allMatch(table -> table.containsKey(WITHOUT_NEARNESS))) {
      compare(figures, JOINT, WITHOUT_NEARNESS);
    }
  }

  private void compare(Map<String, Map<String, Double>> figures, String ours, String other) {
    ToDoubleFunction<String> lead =
        table -> figures.get(table).get(ours) - figures.get(table).get(other);
    DescriptiveStatistics leads =
        new DescriptiveStatistics(figures.keySet().stream().mapToDouble(lead).toArray());
    String worst = Collections.min(figures.keySet(), Comparator.comparingDouble(lead));
    page.row(
        ours + ", " + other,
        Numbers.format("%+.3f", leads.getMean()),
        Numbers.ratio(leads.getStandardDeviation() / Math.sqrt(figures.size())),
        Numbers.format(
            "%+.3f", TrialFiles.CHECK.stream().mapToDouble(lead).average().orElseThrow()),
        DoubleStream.of(leads.getValues()).filter(one -> one < 0).count() + " of " + figures.size(),
        leads.getMin() < 0 ? Numbers.ratio(-leads.getMin()) + " on " + worst : "");
  }
}
