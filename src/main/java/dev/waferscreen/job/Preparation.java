package dev.waferscreen.job;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Label;
import dev.waferscreen.core.Names;
import dev.waferscreen.core.Numbers;
import dev.waferscreen.core.Screen;
import dev.waferscreen.core.Spec;
import dev.waferscreen.io.Readers;
import dev.waferscreen.io.file.Places;
import dev.waferscreen.io.file.Source;
import dev.waferscreen.io.table.Columns;
import dev.waferscreen.io.table.Lot;
import dev.waferscreen.io.table.ReadOptions;
import dev.waferscreen.io.table.Role;
import dev.waferscreen.io.table.TestFilter;
import dev.waferscreen.ml.pass.DieKey;
import dev.waferscreen.ml.pass.Dies;
import dev.waferscreen.ml.pass.Tests;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * From files to labelled dies: reading, {@code --where}, {@code --before}, the labels and the
 * choice of tests.
 */
final class Preparation {
  private final Job job;
  private final Input input;
  private final List<Source> sources;
  private final List<Source> labelSources;

  Preparation(Job job, Input input) throws IOException {
    this.job = job;
    this.input = input;
    sources = job.sources(input.paths());
    labelSources =
        input.labelling().table().isEmpty() ? List.of() : job.sources(input.labelling().table());
    job.input.put("files", sources.size());
  }

  /**
   * Dies that have their label.
   *
   * @param labelling with its column named; null where the dies have no labels
   */
  record Prepared(Lot lot, Dies dies, @Nullable Labelling labelling) {}

  /** Every file that will be read. */
  List<Path> files() {
    return Stream.concat(sources.stream(), labelSources.stream()).map(Source::path).toList();
  }

  /** Equal for the same files. */
  String identity() {
    return DigestUtils.sha256Hex(
            sources.stream().map(Source::name).collect(Collectors.joining("\n")))
        .substring(0, 16);
  }

  /** For fitting, where the job uses the {@code others} columns for something other than a test. */
  Prepared toLearn(List<String> others, Path scratch) {
    Labelling given = input.labelling();
    ReadOptions options = input.read().wanting(input.read().filter(), withLabel(others, given));
    Lot lot = read(options, scratch);
    options.filter().check(lot.names());
    List<String> tests = tests(lot, options);
    return label(chosenDies(lot), tests, given, scratch);
  }

  /** For scoring, which needs the Cics' tests, and takes labels where there are any. */
  Prepared toScore(Screen screen, List<String> others, Path scratch) {
    List<String> tests = screen.scorer().tests();
    Optional<Labelling> expected =
        input.labelling().isUnsaid()
            ? Labelling.remembered(screen.provenance())
            : Optional.of(input.labelling());
    Lot lot =
        read(
            input
                .read()
                .wanting(
                    new TestFilter(tests, List.of()),
                    expected.map(labelling -> withLabel(others, labelling)).orElse(others)),
            scratch);
    for (String test : tests) {
      String column =
          Names.require(
              "the Cic's test", test, lot.others().stream().map(StructField::name).toList());
      if (lot.absent().containsKey(column)) {
        throw new InputException(
            "Cannot score "
                + lot.absent().get(column)
                + ": it lacks the Cic's test '"
                + test
                + "'.");
      }
      screen
          .inputs()
          .specs()
          .getOrDefault(test, Spec.NONE)
          .or(Columns.spec(lot.table().schema().apply(column)), test);
    }
    return label(
        chosenDies(lot),
        tests,
        expected
            .filter(
                labelling ->
                    !input.labelling().isUnsaid() || lot.find(labelling.column()).isPresent())
            .orElse(null),
        scratch);
  }

  private static List<String> withLabel(List<String> others, Labelling labelling) {
    return labelling.column().isEmpty()
        ? others
        : Stream.concat(others.stream(), Stream.of(labelling.column())).toList();
  }

  private Lot read(ReadOptions options, Path scratch) {
    job.step("Reading " + Numbers.of(sources.size(), "file"));
    return read(sources, options, new Path(scratch, "dies"));
  }

  /**
   * What is not Parquet becomes Parquet once, so that every later pass reads only its own columns,
   * in parallel.
   */
  private Lot read(List<Source> files, ReadOptions options, Path spool) {
    Lot lot = Readers.read(job.spark, files, options, job::warn);
    if (options.pivot().isEmpty()
        && files.stream().allMatch(source -> source.format() == Source.Format.PARQUET)) {
      return lot;
    }
    lot.table()
        .write()
        .option("parquet.enable.dictionary", false)
        .option("parquet.block.size", 32 << 20)
        .parquet(spool.toString());
    return lot.on(job.spark.read().schema(lot.table().schema()).parquet(Places.literal(spool)));
  }

  private List<String> tests(Lot lot, ReadOptions options) {
    List<String> tests = lot.tests(options);
    if (!input.before().isEmpty()) {
      List<String> columns = List.of(lot.table().columns());
      Set<String> earlier = Set.copyOf(columns.subList(0, columns.indexOf(limit(lot))));
      tests = tests.stream().filter(earlier::contains).toList();
    }
    for (String named : options.filter().features()) {
      lot.find(named)
          .filter(
              column ->
                  !lot.tests(
                          options.wanting(
                              new TestFilter(List.of(column), List.of()), options.others()))
                      .contains(column))
          .ifPresent(
              column -> {
                throw new InputException(
                    "Cannot use '"
                        + named
                        + "' in --features: it is not numeric, or it is the label, a bin or part of"
                        + " the key.");
              });
    }
    if (tests.isEmpty()) {
      throw new InputException(
          "Cannot find a numeric test"
              + (input.before().isEmpty() ? "" : " before '" + input.before() + "'")
              + ": the columns are "
              + Names.list(lot.names())
              + ". Check --features and --exclude.");
    }
    Set<String> taken = Set.copyOf(tests);
    ArrayNode leftOut = job.input.putArray("not_tests");
    lot.others().stream()
        .map(StructField::name)
        .filter(name -> !taken.contains(name))
        .limit(50)
        .forEach(leftOut::add);
    return tests;
  }

  /** The test of {@code --before}, which may be given by its STDF number alone. */
  private String limit(Lot lot) {
    String test = input.before();
    return lot.find(test)
        .or(
            () ->
                lot.others().stream()
                    .map(StructField::name)
                    .filter(
                        name -> test.matches("\\d+") && name.matches("(?s)" + test + "[_\\[].*"))
                    .findFirst())
        .orElseGet(() -> lot.require("the --before test", test));
  }

  private Lot chosenDies(Lot lot) {
    Dataset<Row> table = lot.table();
    if (!input.before().isEmpty()) {
      table =
          table.where(
              Tests.inColumns(table.schema(), List.of(limit(lot))).hasAny(List.of(limit(lot))));
    }
    if (input.where().isEmpty()) {
      return lot.on(table);
    }
    Map<String, Column> spellings =
        lot.spellings().entrySet().stream()
            .filter(name -> Names.find(name.getKey(), List.of(lot.table().columns())).isEmpty())
            .collect(Collectors.toMap(Map.Entry::getKey, name -> col(name.getValue().column())));
    try {
      return lot.on(
          table
              .withColumns(spellings)
              .where(input.where())
              .drop(spellings.keySet().toArray(String[]::new)));
    } catch (Exception e) {
      // Spark's AnalysisException is checked, yet undeclared.
      throw new InputException(
          "Cannot use --where \""
              + input.where()
              + "\": "
              + String.valueOf(e.getMessage()).strip().lines().findFirst().orElse(""),
          e);
    }
  }

  private Prepared label(Lot lot, List<String> tests, @Nullable Labelling given, Path scratch) {
    Labelling labelling = null;
    Dataset<Row> table;
    if (given == null) {
      table = lot.table().withColumn(Dies.LABEL, lit(Label.UNKNOWN));
    } else if (labelSources.isEmpty()) {
      labelling = given.of(Labels.column(lot, given));
      table = lot.table().withColumn(Dies.LABEL, Labels.codes(lot.table(), labelling, job::warn));
    } else {
      job.step("Joining the labels");
      Lot labels =
          read(labelSources, input.read().forLabels(given.column()), new Path(scratch, "labels"));
      labelling = given.of(Labels.column(labels, given));
      table = LabelJoin.of(job, lot, labels, Labels.codes(labels.table(), labelling, job::warn));
    }
    Set<Role> key = lot.key();
    job.input.put("label", labelling == null ? null : labelling.column());
    key.stream().map(Role::column).forEach(job.input.putArray("key")::add);
    DieKey placed = dieKey(key);
    List<String> order =
        Stream.of(
                List.of(Role.PART_ID.column()),
                placed.hasCoordinates() ? placed.coordinates() : List.of(Lot.FILE, Lot.ROW))
            .flatMap(List::stream)
            .filter(name -> lot.find(name).isPresent())
            .toList();
    return new Prepared(
        lot,
        new Dies(
            table,
            Tests.inColumns(table.schema(), tests),
            new DieKey(placed.lot(), placed.wafer(), placed.x(), placed.y(), order)),
        labelling);
  }

  static DieKey dieKey(Set<Role> key) {
    Function<Role, @Nullable String> column = role -> key.contains(role) ? role.column() : null;
    return new DieKey(
        column.apply(Role.LOT),
        column.apply(Role.WAFER),
        column.apply(Role.X),
        column.apply(Role.Y),
        List.of());
  }
}
