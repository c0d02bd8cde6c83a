package dev.waferscreen.internal.prepare;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.LabelMatches;
import dev.waferscreen.internal.die.LotOverview;
import dev.waferscreen.internal.engine.pass.BackgroundTask;
import dev.waferscreen.internal.engine.table.DeterministicTables;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.InputFiles;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.message.Warnings;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.LotCounter;
import dev.waferscreen.internal.read.LotReader;
import dev.waferscreen.internal.read.WaferLimits;
import dev.waferscreen.internal.read.column.ColumnNames;
import dev.waferscreen.internal.read.die.ResolvedDies;
import dev.waferscreen.internal.read.die.VerdictDoubts;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.label.LabelCodes;
import dev.waferscreen.internal.read.label.LabelJoin;
import dev.waferscreen.internal.read.label.Labelling;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.options.ReadOptions;
import dev.waferscreen.internal.read.options.TestFilter;
import dev.waferscreen.internal.report.data.InputSummary;
import dev.waferscreen.internal.score.TestMatching;
import dev.waferscreen.internal.text.Listing;
import dev.waferscreen.internal.text.Names;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Prepares a command's input: it reads the files, chooses the tests, applies {@code --where} and
 * {@code --before}, and gives each die its label. Each kind of command has a method.
 */
public final class InputLoader {
  private final Job job;
  private final InputRequest input;
  private final List<InputFile> dieFiles;
  private final List<InputFile> labelFiles;

  public InputLoader(Job job, InputRequest input) throws IOException {
    this.job = job;
    this.input = input;
    dieFiles = job.sources(input.paths());
    labelFiles =
        input.labelling().table().isEmpty() ? List.of() : job.sources(input.labelling().table());
  }

  /** The dies, and the doubts about the rows that they were made of. */
  private record Loaded(ResolvedDies resolved, VerdictDoubts doubts) {
    RawDies dies() {
      return resolved.rows();
    }
  }

  /** The files that will be read, without the tables. */
  public List<Path> files() {
    return Stream.concat(dieFiles.stream(), labelFiles.stream())
        .filter(file -> file.format() != InputFile.Format.TABLE)
        .map(InputFile::path)
        .toList();
  }

  /** For fitting, where the job uses the {@code others} columns for something other than a test. */
  public PreparedInput toLearn(List<String> others, Path scratch) {
    Labelling given = input.labelling();
    ReadOptions options = options(input.read().filter(), others, given);
    Loaded loaded = load(options, new GivenVerdicts("", given), false, scratch);
    options.filter().check(loaded.dies().names());
    String ownLabel = labelFiles.isEmpty() ? given.column() : "";
    List<String> tests = TestSelection.of(loaded.resolved, options, input.before(), ownLabel);
    return prepare(
        loaded, tests, TestSelection.leftOut(loaded.dies(), options, tests), given, scratch);
  }

  /**
   * For the outlier screens, to which the tester's own bins are no labels unless the user says so.
   * The dies that passed are those that meet the SQL in {@code passed}, or without any, the
   * tester's.
   */
  public PreparedInput toScreen(String passed, Path scratch) {
    Labelling given = input.labelling();
    ReadOptions options = options(input.read().filter(), List.of(), given);
    Loaded loaded = load(options, new GivenVerdicts(passed, given), true, scratch);
    RawDies dies = loaded.dies();
    options.filter().check(dies.names());
    List<String> tests =
        isBinMap(dies, options)
            ? List.of()
            : TestSelection.of(loaded.resolved, options, input.before(), "");
    Map<String, String> leftOut = TestSelection.leftOut(dies, options, tests);
    List<String> unused = new ArrayList<>(leftOut.keySet());
    unused.removeAll(ColumnNames.notTests(dies.otherColumns()));
    unused.removeAll(dies.spellings().keySet());
    if (tests.isEmpty() && !unused.isEmpty()) {
      job.warnings()
          .add(
              Warning.Kind.LEFT_OUT,
              "Only the bins are screened, since no column is a test. These are not numeric or were"
                  + " left out: %s.",
              Listing.of(unused));
    }
    boolean labelled = !given.isEmpty() || dies.has(DieColumn.LABEL);
    return prepare(loaded, tests, leftOut, labelled ? given : null, scratch);
  }

  /** Whether the dies have places and verdicts but no test, and the user has asked for none. */
  private static boolean isBinMap(RawDies dies, ReadOptions options) {
    return dies.tests(options).isEmpty()
        && options.filter().features().isEmpty()
        && dies.key().hasCoordinates()
        && Verdicts.hasColumns(dies.roles());
  }

  /** For {@code --reference}: earlier lots, with whichever of these tests they have. */
  public DieTable toCompare(List<TestDefinition> tests, String passed, Path scratch) {
    List<String> names = tests.stream().map(TestDefinition::name).toList();
    RawDies read =
        load(input.read(), new GivenVerdicts(passed, input.labelling()), false, scratch).dies();
    FittedModel.Inputs wanted = FittedModel.Inputs.of(tests, DriftScaling.NONE);
    Map<String, Column> renamed =
        TestMatching.renamed(read.table().schema(), wanted, names, job.warnings());
    RawDies dies = read.withTable(read.table().withColumns(renamed));
    Set<String> numeric =
        dies.fields().stream()
            .filter(field -> field.dataType() instanceof NumericType)
            .map(field -> Names.lower(field.name()))
            .collect(Collectors.toSet());
    List<String> shared =
        names.stream().filter(name -> numeric.contains(Names.lower(name))).toList();
    if (shared.isEmpty() && !names.isEmpty()) {
      throw Refusal.of("Cannot use the reference: it has none of the tests %s.", Names.list(names));
    }
    TestColumns columns = TestColumns.ifAny(dies.table().schema(), shared);
    return new DieTable(dies.table(), columns, read.key(), Verdicts.unfiltered(dies));
  }

  /** For scoring, which needs the model's tests, and takes labels where there are any. */
  public PreparedInput toScore(FittedModel model, List<String> others, Path scratch) {
    List<String> tests = model.scorer().tests();
    boolean given = !input.labelling().isEmpty();
    Optional<Labelling> expected =
        given ? Optional.of(input.labelling()) : Labelling.ofModel(model.provenance());
    Labelling labelling = expected.orElse(input.labelling());
    ReadOptions options = options(new TestFilter(tests, List.of()), others, labelling);
    Loaded loaded = load(options, new GivenVerdicts("", labelling), false, scratch);
    Dataset<Row> table = loaded.dies().table();
    Map<String, Column> added =
        TestMatching.renamed(table.schema(), model.inputs(), tests, job.warnings());
    added.putAll(TestMatching.empty(table.schema(), model.optionalTests(), added.keySet()));
    RawDies dies = loaded.dies().withTable(table.withColumns(added));
    List<String> columns = dies.otherColumns().stream().map(StructField::name).toList();
    for (String test : tests) {
      if (Names.find(test, columns).isEmpty()) {
        throw Refusal.of(
            "Cannot find the Cic's test '%s'.%s If it only has another name here, give --same-test"
                + " OLD=NEW.",
            test, Names.suggestion(test, columns));
      }
    }
    boolean labelled = given || (expected.isPresent() && dies.find(labelling.column()).isPresent());
    Loaded matched = new Loaded(loaded.resolved.withRows(dies), loaded.doubts);
    return prepare(matched, tests, null, labelled ? labelling : null, scratch);
  }

  /** The read options for a job that wants some tests, but not the label or other columns. */
  private ReadOptions options(TestFilter tests, List<String> others, Labelling labelling) {
    List<String> label = labelling.column().isEmpty() ? List.of() : List.of(labelling.column());
    return input.read().withTests(tests, ListUtils.union(others, label));
  }

  private Loaded load(
      ReadOptions options, GivenVerdicts verdicts, boolean limitsByWafer, Path scratch) {
    job.reading(dieFiles);
    RawDies read = LotReader.rows(job.spark(), dieFiles, options, job.warnings());
    RawDies rows = verdicts.onRows(limitsByWafer ? read : WaferLimits.ignored(read), options);
    ResolvedDies joined = LotReader.dies(LotReader.parts(rows, options), options, job.warnings());
    RawDies dies = spooled(joined, new Path(scratch, "dies"));
    RawDies judged =
        verdicts.passed().isEmpty()
            ? dies
            : bySql("--passed", verdicts.passed(), () -> verdicts.onDies(dies, job.warnings()));
    return new Loaded(
        joined.withRows(judged), new VerdictDoubts(rows, options, verdicts.columnsRead(rows)));
  }

  /**
   * What is neither plain Parquet nor a table is written as Parquet once, so that every later pass
   * reads only its own columns, in parallel.
   */
  private RawDies spooled(ResolvedDies resolved, Path spool) {
    RawDies dies = resolved.rows();
    if (dies.isColumnar() && input.read().pivot().isEmpty() && resolved.steps().isEmpty()) {
      return dies;
    }
    dies.table()
        .write()
        .option("parquet.enable.dictionary", false)
        .option("parquet.block.size", 32 << 20)
        .parquet(spool.toString());
    return dies.withTable(
        job.spark().read().schema(dies.table().schema()).parquet(HadoopPaths.escapeGlob(spool)));
  }

  /** Applies {@code --before} and {@code --where}. The latter may spell a column as a file does. */
  private RawDies filter(RawDies dies) {
    Dataset<Row> table = dies.table();
    if (!input.before().isEmpty()) {
      List<String> test = List.of(TestSelection.before(dies, input.before()));
      table = table.where(TestColumns.inColumns(table.schema(), test).hasAny(test));
    }
    if (input.where().isEmpty()) {
      return dies.withTable(table);
    }
    Map<String, Column> aliases = new HashMap<>();
    dies.spellings().forEach((name, role) -> aliases.put(name, col(role.column())));
    List<String> columns = List.of(table.columns());
    aliases.keySet().removeIf(name -> Names.find(name, columns).isPresent());
    Dataset<Row> aliased = table.withColumns(aliases);
    Dataset<Row> kept =
        bySql(
            "--where",
            input.where(),
            () -> DeterministicTables.withSameRows(aliased.where(input.where())));
    if (kept.select(lit(1)).isEmpty()) {
      throw Refusal.of("Cannot find any dies: none meets --where \"%s\".", input.where());
    }
    return dies.withTable(kept.drop(aliases.keySet().toArray(String[]::new)));
  }

  /** Reports SQL that Spark cannot apply as the user's mistake. */
  private static <T> T bySql(String option, String sql, Supplier<T> apply) {
    try {
      return apply.get();
    } catch (Exception e) {
      // Spark's AnalysisException is checked, yet undeclared.
      String cause = String.valueOf(e.getMessage()).strip().lines().findFirst().orElse("");
      throw Refusal.after(e, "Cannot use %s \"%s\": %s", option, sql, cause);
    }
  }

  private RawDies readLabels(Labelling given, Path scratch) {
    job.progress("Joining the labels");
    ReadOptions options = input.read().forLabels(given.column());
    ResolvedDies labels = LotReader.readLabels(job.spark(), labelFiles, options, job.warnings());
    return spooled(labels, new Path(scratch, "labels"));
  }

  /** Filters, labels and counts the dies. Without a labelling, every label is unknown. */
  private PreparedInput prepare(
      Loaded loaded,
      List<String> tests,
      @Nullable Map<String, String> leftOut,
      @Nullable Labelling given,
      Path scratch) {
    RawDies whole = loaded.dies();
    RawDies labels = given == null || labelFiles.isEmpty() ? whole : readLabels(given, scratch);
    LotReader.requireNamedColumns(input.read(), List.of(whole, labels));
    Labelling labelling = given == null ? null : given.withColumn(LabelCodes.column(labels, given));
    if (labelFiles.isEmpty() && input.read().dies().alignments().movesLabels()) {
      throw Refusal.of("Cannot use --align labels: give the table in --labels too.");
    }
    RawDies kept = filter(whole);
    Warnings warnings = job.warnings();
    try (BackgroundTask<LotOverview> counting =
        new BackgroundTask<>(() -> LotCounter.of(loaded.resolved, false, warnings))) {
      Dataset<Row> table;
      LabelMatches matches = null;
      if (labelling == null || labelFiles.isEmpty()) {
        Column codes =
            labelling == null ? lit(Label.UNKNOWN) : LabelCodes.codes(kept, labelling, warnings);
        table = kept.table().withColumn(DieTable.LABEL, codes);
      } else {
        Column codes = LabelCodes.codes(labels, labelling, warnings);
        LabelJoin join = LabelJoin.of(kept, labels, codes, input.read().dies(), warnings);
        table = join.table();
        matches = join.matches();
      }
      DieKey key = keyWithTestOrder(kept);
      InputSummary summary =
          new InputSummary(
              dieFiles.size(),
              InputFiles.countTables(dieFiles),
              leftOut,
              matches,
              labelling == null ? null : labelling.column(),
              List.copyOf(key.columns().values()),
              counting.get());
      TestColumns columns = TestColumns.ifAny(table.schema(), tests);
      DieTable dies = new DieTable(table, columns, key, Verdicts.unfiltered(whole));
      return new PreparedInput(
          kept, whole, loaded.doubts, dies, labelling, summary, input.filtersDies());
    }
  }

  /** Dies are ordered by part id, and then by place, or without one by file and row. */
  private static DieKey keyWithTestOrder(RawDies dies) {
    DieKey key = dies.key();
    List<String> order = new ArrayList<>(List.of(DieColumn.PART_ID.column()));
    order.addAll(key.hasCoordinates() ? key.coordinates() : List.of(RawDies.FILE, RawDies.ROW));
    return new DieKey(key.columns(), order.stream().filter(dies::has).toList());
  }
}
