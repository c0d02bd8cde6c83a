package dev.waferscreen.internal.prepare;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.waferscreen.core.InputException;
import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.die.DieKey;
import dev.waferscreen.internal.die.Label;
import dev.waferscreen.internal.die.LabelMatches;
import dev.waferscreen.internal.die.LotOverview;
import dev.waferscreen.internal.engine.pass.BackgroundTask;
import dev.waferscreen.internal.engine.table.DieTable;
import dev.waferscreen.internal.engine.table.StableTables;
import dev.waferscreen.internal.engine.table.TestColumns;
import dev.waferscreen.internal.files.HadoopPaths;
import dev.waferscreen.internal.files.InputFile;
import dev.waferscreen.internal.files.InputFiles;
import dev.waferscreen.internal.job.Job;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Warning;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.read.LotCounting;
import dev.waferscreen.internal.read.LotReader;
import dev.waferscreen.internal.read.WaferLimits;
import dev.waferscreen.internal.read.die.SameDies;
import dev.waferscreen.internal.read.die.VerdictDoubts;
import dev.waferscreen.internal.read.die.Verdicts;
import dev.waferscreen.internal.read.label.LabelCodes;
import dev.waferscreen.internal.read.label.LabelJoin;
import dev.waferscreen.internal.read.label.Labelling;
import dev.waferscreen.internal.read.lot.ColumnNames;
import dev.waferscreen.internal.read.lot.RawDies;
import dev.waferscreen.internal.read.lot.ReadOptions;
import dev.waferscreen.internal.read.lot.TestFilter;
import dev.waferscreen.internal.report.InputSummary;
import dev.waferscreen.internal.score.TestMatching;
import dev.waferscreen.internal.text.Names;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** From files to labelled dies: reading, {@code --where}, {@code --before} and the labels. */
public final class InputLoader {
  private final Job job;
  private final InputRequest input;
  private final List<InputFile> sources;
  private final List<InputFile> labelSources;

  public InputLoader(Job job, InputRequest input) throws IOException {
    this.job = job;
    this.input = input;
    sources = job.sources(input.paths());
    labelSources =
        input.labelling().table().isEmpty() ? List.of() : job.sources(input.labelling().table());
  }

  /**
   * Dies that have their label.
   *
   * @param lot the dies that the filters keep
   * @param whole all dies that were tested
   * @param files the rows as the files have them, with what may be a verdict there
   * @param labelling with its column named; null where the dies have no labels
   */
  public record Prepared(
      RawDies lot,
      RawDies whole,
      VerdictDoubts files,
      DieTable dies,
      @Nullable Labelling labelling,
      InputSummary summary,
      boolean filtered) {}

  /** The dies, and the rows that they were made of. */
  private record Read(SameDies dies, VerdictDoubts files) {
    RawDies lot() {
      return dies.lot();
    }
  }

  /** Every file that will be read. */
  public List<Path> files() {
    return Stream.concat(sources.stream(), labelSources.stream())
        .filter(source -> source.format() != InputFile.Format.TABLE)
        .map(InputFile::path)
        .toList();
  }

  /** For fitting, where the job uses the {@code others} columns for something other than a test. */
  public Prepared toLearn(List<String> others, Path scratch) {
    Labelling given = input.labelling();
    ReadOptions options = input.read().wanting(input.read().filter(), withLabel(others, given));
    Read dies =
        read(WaferLimits.ignored(rows(options)), options, new GivenVerdicts("", given), scratch);
    options.filter().check(dies.lot().names());
    List<String> tests =
        TestSelection.of(
            dies.dies, options, input.before(), labelSources.isEmpty() ? given.column() : "");
    return label(dies, tests, TestSelection.leftOut(dies.lot(), options, tests), given, scratch);
  }

  /**
   * For the outlier screens, to which the tester's own bins are no labels unless the user says so.
   * Any SQL says which dies passed.
   */
  public Prepared toScreen(String passed, Path scratch) {
    Labelling given = input.labelling();
    ReadOptions options = input.read().wanting(input.read().filter(), withLabel(List.of(), given));
    Read dies = read(rows(options), options, new GivenVerdicts(passed, given), scratch);
    options.filter().check(dies.lot().names());
    List<String> tests =
        isBinMap(dies.lot(), options)
            ? List.of()
            : TestSelection.of(dies.dies, options, input.before(), "");
    Map<String, String> leftOut = TestSelection.leftOut(dies.lot(), options, tests);
    List<String> unused = new ArrayList<>(leftOut.keySet());
    unused.removeAll(ColumnNames.notTests(dies.lot().others()));
    unused.removeAll(dies.lot().spellings().keySet());
    if (tests.isEmpty() && !unused.isEmpty()) {
      job.warnings()
          .add(
              Warning.Kind.LEFT_OUT,
              "Only the bins are screened, since no column is a test. These are not numeric or were"
                  + " left out: %s.",
              Names.list(unused));
    }
    boolean labelled = !given.isUnsaid() || dies.lot().roles().contains(DieColumn.LABEL);
    return label(dies, tests, leftOut, labelled ? given : null, scratch);
  }

  /** Whether the dies have places and verdicts but no test, and the user has asked for none. */
  private boolean isBinMap(RawDies lot, ReadOptions options) {
    return lot.tests(options).isEmpty()
        && options.filter().features().isEmpty()
        && lot.key().hasCoordinates()
        && Verdicts.of(lot).passed() != null;
  }

  /** Earlier lots, with those of some tests that they have under any name. */
  public DieTable toCompare(List<TestDefinition> tests, String passed, Path scratch) {
    List<String> names = tests.stream().map(TestDefinition::name).toList();
    RawDies lot =
        read(
                WaferLimits.ignored(rows(input.read())),
                input.read(),
                new GivenVerdicts(passed, input.labelling()),
                scratch)
            .lot();
    Dataset<Row> table =
        lot.table()
            .withColumns(
                TestMatching.renamed(
                    lot.table().schema(),
                    FittedModel.Inputs.of(tests, DriftScaling.NONE),
                    names,
                    job.warnings()));
    List<String> numeric =
        Stream.of(table.schema().fields())
            .filter(field -> field.dataType() instanceof NumericType)
            .map(field -> Names.lower(field.name()))
            .toList();
    List<String> shared =
        names.stream().filter(name -> numeric.contains(Names.lower(name))).toList();
    if (shared.isEmpty() && !names.isEmpty()) {
      throw Refusal.of("Cannot use the reference: it has none of the tests %s.", Names.list(names));
    }
    return new DieTable(
        table, TestColumns.ifAny(table.schema(), shared), lot.key(), Verdicts.of(lot.on(table)));
  }

  /** For scoring, which needs the Cics' tests, and takes labels where there are any. */
  public Prepared toScore(FittedModel model, List<String> others, Path scratch) {
    List<String> tests = model.scorer().tests();
    boolean given = !input.labelling().isUnsaid();
    Optional<Labelling> expected =
        given ? Optional.of(input.labelling()) : Labelling.remembered(model.provenance());
    List<String> used = expected.map(labelling -> withLabel(others, labelling)).orElse(others);
    ReadOptions options = input.read().wanting(new TestFilter(tests, List.of()), used);
    Read dies =
        read(
            WaferLimits.ignored(rows(options)),
            options,
            new GivenVerdicts("", expected.orElse(input.labelling())),
            scratch);
    Dataset<Row> table = dies.lot().table();
    Map<String, Column> added =
        TestMatching.renamed(table.schema(), model.inputs(), tests, job.warnings());
    added.putAll(TestMatching.empty(table.schema(), model.dispensable(), added.keySet()));
    RawDies lot = dies.lot().on(table.withColumns(added));
    List<String> columns = lot.others().stream().map(StructField::name).toList();
    for (String test : tests) {
      if (Names.find(test, columns).isEmpty()) {
        throw Refusal.of(
            "Cannot find the Cic's test '%s'.%s If it only has another name here, give --same-test"
                + " OLD=NEW.",
            test, Names.suggestion(test, columns));
      }
    }
    Labelling found =
        expected.filter(one -> given || lot.find(one.column()).isPresent()).orElse(null);
    return label(new Read(dies.dies.on(lot), dies.files), tests, null, found, scratch);
  }

  private static List<String> withLabel(List<String> others, Labelling labelling) {
    return labelling.column().isEmpty()
        ? others
        : Stream.concat(others.stream(), Stream.of(labelling.column())).toList();
  }

  private RawDies rows(ReadOptions options) {
    job.reading(sources);
    return LotReader.rows(job.spark(), sources, options, job.warnings());
  }

  private Read read(RawDies given, ReadOptions options, GivenVerdicts verdicts, Path scratch) {
    RawDies rows = verdicts.onRows(given, options);
    SameDies dies =
        spooled(LotReader.fromRows(rows, options, job.warnings()), new Path(scratch, "dies"));
    RawDies judged =
        verdicts.passed().isEmpty()
            ? dies.lot()
            : bySql(
                "--passed", verdicts.passed(), () -> verdicts.onDies(dies.lot(), job.warnings()));
    return new Read(dies.on(judged), new VerdictDoubts(rows, options, verdicts.columnsRead(rows)));
  }

  /**
   * What is neither plain Parquet nor a table becomes Parquet once, so that every later pass reads
   * only its own columns, in parallel.
   */
  private SameDies spooled(SameDies dies, Path spool) {
    boolean parquet =
        dies.lot().origins().stream().allMatch(one -> one.file().format().isColumnar());
    if (parquet && input.read().pivot().isEmpty() && dies.steps().isEmpty()) {
      return dies;
    }
    Dataset<Row> table = dies.lot().table();
    table
        .write()
        .option("parquet.enable.dictionary", false)
        .option("parquet.block.size", 32 << 20)
        .parquet(spool.toString());
    return dies.on(
        dies.lot()
            .on(job.spark().read().schema(table.schema()).parquet(HadoopPaths.literal(spool))));
  }

  private RawDies chosenDies(RawDies lot) {
    Dataset<Row> table = lot.table();
    if (!input.before().isEmpty()) {
      List<String> test = List.of(TestSelection.before(lot, input.before()));
      table = table.where(TestColumns.inColumns(table.schema(), test).hasAny(test));
    }
    if (input.where().isEmpty()) {
      return lot.on(table);
    }
    Map<String, Column> spellings =
        lot.spellings().entrySet().stream()
            .filter(name -> Names.find(name.getKey(), List.of(lot.table().columns())).isEmpty())
            .collect(Collectors.toMap(Map.Entry::getKey, name -> col(name.getValue().column())));
    Dataset<Row> spelled = table.withColumns(spellings);
    return bySql(
        "--where",
        input.where(),
        () -> {
          Dataset<Row> kept = StableTables.withSameRows(spelled.where(input.where()));
          return lot.on(kept.drop(spellings.keySet().toArray(String[]::new)));
        });
  }

  private static RawDies bySql(String option, String sql, Supplier<RawDies> apply) {
    try {
      return apply.get();
    } catch (Exception e) {
      // Spark's AnalysisException is checked, yet undeclared.
      String cause = String.valueOf(e.getMessage()).strip().lines().findFirst().orElse("");
      throw new InputException("Cannot use " + option + " \"" + sql + "\": " + cause, e);
    }
  }

  private Prepared label(
      Read read,
      List<String> tests,
      @Nullable Map<String, String> leftOut,
      @Nullable Labelling given,
      Path scratch) {
    RawDies whole = read.lot();
    RawDies labels = whole;
    if (given != null && !labelSources.isEmpty()) {
      job.progress("Joining the labels");
      ReadOptions options = input.read().forLabels(given.column());
      labels =
          spooled(
                  LotReader.readLabels(job.spark(), labelSources, options, job.warnings()),
                  new Path(scratch, "labels"))
              .lot();
    }
    LotReader.requireNamedColumns(input.read(), List.of(whole, labels));
    Labelling labelling = given == null ? null : given.of(LabelCodes.column(labels, given));
    if (labelSources.isEmpty() && input.read().dies().moves().movesLabels()) {
      throw new InputException("Cannot use --align labels: give the table in --labels too.");
    }
    RawDies lot = chosenDies(whole);
    SameDies all = read.dies;
    Dataset<Row> table;
    LabelMatches matches = null;
    LotOverview overview;
    DieKey key;
    try (BackgroundTask<LotOverview> counting =
        new BackgroundTask<>(() -> LotCounting.of(all, false, job.warnings()))) {
      if (labelling == null || labelSources.isEmpty()) {
        table =
            lot.table()
                .withColumn(
                    DieTable.LABEL,
                    labelling == null
                        ? lit(Label.UNKNOWN)
                        : LabelCodes.codes(lot, labelling, job.warnings()));
      } else {
        LabelJoin join =
            LabelJoin.of(
                lot,
                labels,
                LabelCodes.codes(labels, labelling, job.warnings()),
                input.read().dies(),
                job.warnings());
        table = join.table();
        matches = join.matches();
      }
      key = lot.key();
      overview = counting.get();
    }
    List<String> order =
        Stream.of(
                List.of(DieColumn.PART_ID.column()),
                key.hasCoordinates() ? key.coordinates() : List.of(RawDies.FILE, RawDies.ROW))
            .flatMap(List::stream)
            .filter(lot::has)
            .toList();
    InputSummary summary =
        new InputSummary(
            sources.size(),
            InputFiles.tables(sources),
            leftOut,
            matches,
            labelling == null ? null : labelling.column(),
            List.copyOf(key.columns().values()),
            overview);
    DieTable dies =
        new DieTable(
            table,
            TestColumns.ifAny(table.schema(), tests),
            new DieKey(key.columns(), order),
            Verdicts.of(whole));
    return new Prepared(lot, whole, read.files, dies, labelling, summary, input.filtersDies());
  }
}
