package dev.waferscreen.bench;

import static org.apache.spark.sql.functions.col;

import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.io.Lots;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Writes real tables with their seeded splits, so that every contender in any language gets the
 * same. The columns are the label, the place, the splits, and the tests as t0, t1 and so on.
 */
final class TrialFiles {
  static final int SEEDS = 5;
  private static final int FOLDS = 5;

  /** The columns before the splits. */
  static final List<String> KEY = List.of("label", "wafer", "x", "y");

  /** With its seed, the name of the column of a split. */
  static final String SPLIT = "split";

  private static final List<String> EIGHT =
      List.of(
          "secom",
          "ucr-wafer",
          "steel-plates",
          "aps-scania",
          "wdbc",
          "satimage",
          "cardio",
          "thyroid");
  private static final List<String> TEN =
      List.of(
          "annthyroid",
          "landsat",
          "letter",
          "magic",
          "mammography",
          "page-blocks",
          "pendigits",
          "pima",
          "wilt",
          "yeast");
  static final List<String> TABLES = Stream.concat(EIGHT.stream(), TEN.stream()).toList();

  /** Those on which no constant of the learners is chosen. */
  static final List<String> CHECK =
      List.of(
          "ucr-wafer",
          "aps-scania",
          "satimage",
          "thyroid",
          "landsat",
          "magic",
          "page-blocks",
          "pima",
          "yeast");

  static final List<String> WAFERS = List.of("lot2 and lot3", "a595", "wfmap-wafer");
  static final List<String> PAIRS = List.of("lot2 then lot3", "lot3 then lot2");

  /** Which dies train, and where the cutoff comes from. */
  enum Protocol {
    /** Half of each class trains, and the cutoff comes from its out-of-fold scores. */
    HALF,
    /** Of that half, 5 defective and 50 good dies train, and the rest give the cutoff. */
    FEW,
    /** The first wafer trains as that half does, and the second is held out. */
    NEXT
  }

  private TrialFiles() {}

  static void write(
      SparkSession spark, Path data, List<String> tables, Protocol protocol, Path folder)
      throws IOException {
    FileUtils.deleteDirectory(folder.toFile());
    Files.createDirectories(folder);
    for (String name : tables) {
      Files.write(folder.resolve(name + ".csv"), lines(read(spark, data, name), protocol));
    }
  }

  /** The measured dies, with the {@link #KEY} and then the tests. */
  private static List<Row> read(SparkSession spark, Path data, String name) {
    Dataset<Row> table;
    List<String> key = List.of("label", "''", "''", "''");
    String[] tests;
    if (name.equals("wfmap-wafer")) {
      table = csv(spark, data.resolve("tables/" + name + ".csv.gz"));
      key = List.of("int(DEFECT != 'OK')", "1", "MAP_COL", "MAP_ROW");
      tests = new String[] {"MR", "HR", "HDI", "MR2"};
    } else if (!TABLES.contains(name)) {
      String[] files =
          Stream.of(name.split(" and | then ", -1))
              .map(lot -> data + "/stdf/" + lot + ".stdf.gz")
              .toArray(String[]::new);
      Object first = Lots.read(spark, files[0]).first().getAs("wafer");
      table = Lots.read(spark, files).orderBy(col("wafer").notEqual(first), col("x"), col("y"));
      key = List.of("int(hard_bin != 1)", "concat(lot, '/', wafer)", "x", "y");
      tests = Lots.tests(table);
    } else {
      table =
          csv(
              spark,
              data.resolve("tables/" + (TEN.contains(name) ? "more/" : "") + name + ".csv.gz"));
      tests = Lots.tests(table);
    }
    Stream<String> values = Stream.of(tests).map(test -> "double(" + Names.quoted(test) + ")");
    return table
        .selectExpr(Stream.concat(key.stream(), values).toArray(String[]::new))
        .collectAsList()
        .stream()
        .filter(die -> IntStream.range(KEY.size(), die.size()).anyMatch(i -> !die.isNullAt(i)))
        .toList();
  }

  private static Dataset<Row> csv(SparkSession spark, Path file) {
    return spark.read().option("header", true).option("inferSchema", true).csv(file.toString());
  }

  private static List<String> lines(List<Row> dies, Protocol protocol) {
    List<String> header = new ArrayList<>(KEY);
    List<String[]> splits = new ArrayList<>();
    for (int seed = 1; seed <= SEEDS; seed++) {
      header.add(SPLIT + seed);
      splits.add(parts(dies, protocol, seed));
    }
    IntStream.range(0, dies.get(0).size() - KEY.size()).forEach(test -> header.add("t" + test));
    List<String> lines = new ArrayList<>(List.of(String.join(",", header)));
    for (int die = 0; die < dies.size(); die++) {
      List<String> cells = new ArrayList<>();
      for (int i = 0; i < dies.get(die).size(); i++) {
        cells.add(Objects.toString(dies.get(die).get(i), ""));
      }
      int place = die;
      cells.addAll(KEY.size(), splits.stream().map(parts -> parts[place]).toList());
      lines.add(String.join(",", cells));
    }
    return lines;
  }

  /** For each die tune, holdout, or the fold in which it trains. */
  private static String[] parts(List<Row> dies, Protocol protocol, int seed) {
    List<Integer> order =
        IntStream.range(0, dies.size()).boxed().collect(Collectors.toCollection(ArrayList::new));
    Collections.shuffle(order, new Random(seed));
    String[] parts = new String[dies.size()];
    Arrays.fill(parts, "holdout");
    Object firstWafer = dies.get(0).get(1);
    for (int label : new int[] {Label.GOOD, Label.DEFECTIVE}) {
      List<Integer> known =
          order.stream()
              .filter(die -> dies.get(die).getInt(0) == label)
              .filter(die -> protocol != Protocol.NEXT || dies.get(die).get(1).equals(firstWafer))
              .toList();
      int used = protocol == Protocol.NEXT ? known.size() : known.size() / 2;
      int few = Math.min(used - 1, label == Label.DEFECTIVE ? 5 : 50);
      int training = protocol == Protocol.FEW ? few : used;
      for (int i = 0; i < used; i++) {
        parts[known.get(i)] = i < training ? "" + i % FOLDS : "tune";
      }
    }
    return parts;
  }
}
