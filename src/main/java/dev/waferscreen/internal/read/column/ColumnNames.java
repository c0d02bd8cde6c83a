package dev.waferscreen.internal.read.column;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.engine.table.ColumnMetadata;
import dev.waferscreen.internal.message.Choices;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.Setting;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.text.Names;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.types.FractionalType;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Recognizes a column's role by its name, however a tester spells it. This keeps bins, ids, counts
 * and times from being taken for tests, many of which would give the label away. Most patterns here
 * match {@link #plain} names.
 */
public final class ColumnNames {
  /** Starts the names of the reader's own working columns. */
  public static final String WORKING_PREFIX = "__source_";

  private static final Map<DieColumn, String> SPELLINGS =
      Map.of(
          DieColumn.LOT,
          "lot lotid lotno lotnum lotnumber lotname",
          DieColumn.WAFER,
          "wafer waferid waferno wafernum wafernumber wafername wfr wfrid",
          DieColumn.X,
          "x xcoord xcoordinate coordx diex xdie xpos posx xposition xloc locx diecol"
              + " diecolumn coordinatex xadr",
          DieColumn.Y,
          "y ycoord ycoordinate coordy diey ydie ypos posy yposition yloc locy dierow"
              + " coordinatey yadr",
          DieColumn.PART_ID,
          "partid dieid die chipid unitid dutid deviceid serial serialno serialnumber",
          DieColumn.SITE,
          "site siteid siteno sitenum sitenumber",
          DieColumn.HARD_BIN,
          "hardbin hbin hwbin hardwarebin hardbinno hardbinnumber",
          DieColumn.SOFT_BIN,
          "softbin sbin swbin softwarebin softbinno softbinnumber",
          DieColumn.LABEL,
          "label",
          DieColumn.TESTER_VERDICT,
          "testerverdict");

  public static final String TEMPERATURE =
      "((test|tst|chuck|set|ambient|amb|prober?|handler|sort|run)?temp(erature)?|chuckt|tchuck|tamb)"
          + "(set(point|ting)?|cond(ition)?)?(in)?(deg(rees?)?|\u00b0|\u2103)?[cf]?";

  public static final String PROGRAM = "(test)?(prog(ram)?|job|recipe)(name|nam|file)?";

  public static final String OPERATION = "(test)?(operation|flow)(name|id|code|no)?";

  public static final String DEVICE = "device(name|type)?|product(id|name|code)?|parttype?";

  private static final Pattern TEMPERATURES = Pattern.compile(TEMPERATURE);
  private static final Pattern TEST_STEP = Pattern.compile("testcode?|(test)?(step|insertion)");
  private static final Pattern CONDITION =
      Pattern.compile(
          String.join("|", "(test|run)?(condition|corner|stage)s?", PROGRAM, OPERATION));

  /** Names that are coordinates only in a pair that differs in nothing but the axis. */
  private static final Pattern AXIS =
      Pattern.compile(
          "((?:die|chip|dut|part|wafer|wfr?|map|prober?|grid|ucs)?(?:%1$s)?)(x|y|col|column|row)((?:%1$s|no|num|number|id|die)?(?:[mu]m)?)"
              .replace(
                  "%1$s",
                  "coord(?:inate)?|cord?|pos(?:ition)?|loc(?:ate|ation)?|add?r(?:ess)?|index|idx"));

  /** Names such as Fuse_ID. Only whole numbers make them ids, as nmos_Id may be a current. */
  private static final Pattern NUMBERED =
      Pattern.compile(
          ".+([ _.-](?i:id|no|nr|num|number|seq)\\.?|(?<=[a-z])(I[Dd]|No|Nr|Num|Number)|#)");

  /** Further columns that are no measurement. */
  private static final Pattern BOOKKEEPING =
      Pattern.compile(
          String.join(
              "|",
              // Bins and verdicts.
              VerdictHint.CERTAIN,
              "(hard|soft|hardware|software|[hs]w?|final|fail|prev|previous|orig|original)?bin"
                  + "(no|num|number|code|id|desc|descr|description|name?|type|pf|result)?",
              "partfla?g|(pass|fail)(status|result)|is(pass|fail|good)ed",
              "(first|1st)?fail(ing|ed)?test(s|no|num|number|id|name)?|firstfail|failcode",
              // How long the test ran, and how far it came.
              "((total|part|die|dut)?(test(t|time|duration)|ttime)|testingtime|elapsed(time)?|indextime"
                  + "|exec(ution)?time)(in)?(s|[mu]s|m?secs?|(milli)?seconds)?|time(s|m?sec|seconds)",
              "(num|n|no|number|total)(of)?(tests?|fails|failedtests)(run|executed)?|executedtests",
              "tests?(count|cnt|run|executed|num|no|number)(pcs)?|fail(count|cnt)",
              // Counters and the equipment.
              "(test)?head(no|num|number|id)?|retest(s|count|cnt|no|num|code|fla?g)?|id|index|row(id|no)?",
              "touchdowns?(no|num|number|id|count|cnt|index)?|td(no|num|count|cnt|index)",
              "(test|part|die)?seq(uence)?(no|num|number|id)?|(part|dut|die|device|index|chip)(no|num|number)",
              "(part|dut|die|site)(index|idx|count)|dut|testsite|sublot(id|no)?|(socket|tester|handler|prober)(id|no)",
              "date|time|datetime|timestamp|test(date|datetime|timestamp)|test(start|end)time|(start|finish)t",
              // An id or a count of anything that a floor handles.
              "(data|file|rec(ord)?|row|line|run|job|(sub)?lot|batch|wafer|slot|cassette|carrier|tray|strip|reticle"
                  + "|shot|part|die|dut|device|chip|unit|sample|serial|tester|station|node|site|socket|handler"
                  + "|prober|(probe)?card|(load)?board|dib|operator|user|(test)?prog(ram)?|recipe|product|mask|flow"
                  + "|insertion|session|entry|item|log|shift|machine|tool|equipment|eqp|chuck)"
                  + "(id|no|nr|num|number|index|idx|seq|count|cnt|rev|revision|ver|version)",
              "(reticle|shot)(x|y|row|col|column)?|(probe|touch)(count|cnt)|timestamp(s|[mun]s)|(wafer)?slot|operator|tester|station|handler|prober|socket|probecard|loadboard|revision|version"
                  + "|sn|no|nr|idx|uid|uuid|ecid|humidity|(start|end|finish)date(time)?",
              "teststep|unnamed\\d*|indexlevel\\d+"));

  /** Names that are also those of measurements, as in {@code Id@5V}. */
  private static final Pattern ALSO_MEASURED = Pattern.compile("id|pf|time|index|sn|no");

  private static final Pattern STEP_CODE =
      Pattern.compile("(?i)(cp|ws|wt|ft|qa|sort|probe|final|step)[ _-]?\\d*");
  private static final Pattern COPY_NUMBER = Pattern.compile("(?<=.)#\\d+$");
  private static final Pattern PUNCTUATION = Pattern.compile("[\\s_\\-.:/#()\\[\\]]");

  /** The spellings of every role but x and y, since a lone x may be a measurement. */
  private static final Set<String> DESCRIBING = spellings(role -> !role.isCoordinate());

  private static final Set<String> COORDINATES = spellings(DieColumn::isCoordinate);

  private ColumnNames() {}

  /** In the order of preference. */
  private static Set<String> spellings(Predicate<DieColumn> roles) {
    return Stream.of(DieColumn.values())
        .filter(roles)
        .flatMap(role -> Stream.of(SPELLINGS.getOrDefault(role, "").split(" ")))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** A name without case, spaces and punctuation. */
  public static String plain(String name) {
    return PUNCTUATION.matcher(Names.lower(name)).replaceAll("");
  }

  /**
   * Which of a file's columns describe the die.
   *
   * @param named the user's choices, where {@code none} says that there is no such column. A file
   *     that lacks a chosen column is searched for the usual names.
   */
  public static Map<DieColumn, String> find(List<String> columns, Map<DieColumn, String> named) {
    Map<DieColumn, String> chosen = chosen(named);
    Map<DieColumn, String> found = new EnumMap<>(DieColumn.class);
    chosen.forEach(
        (role, name) -> Names.find(name, columns).ifPresent(own -> found.put(role, own)));
    boolean placedByUser = found.keySet().stream().anyMatch(DieColumn::isCoordinate);
    List<String> plain = columns.stream().map(ColumnNames::plain).toList();
    for (DieColumn role : DieColumn.values()) {
      if (!found.containsKey(role) && !isNone(named.get(role))) {
        spellings(role::equals).stream()
            .map(plain::indexOf)
            .filter(index -> index >= 0)
            .map(columns::get)
            .filter(column -> !found.containsValue(column))
            .findFirst()
            .ifPresent(column -> found.put(role, column));
      }
    }
    // One coordinate places no die, and is more likely a measurement.
    if (found.containsKey(DieColumn.X) != found.containsKey(DieColumn.Y)) {
      if (placedByUser) {
        DieColumn absent = found.containsKey(DieColumn.X) ? DieColumn.Y : DieColumn.X;
        if (chosen.containsKey(absent)) {
          // The file lacks it, so this refuses it and suggests a name.
          Choices.find("the " + absent.column() + " column", chosen.get(absent), columns);
        }
        throw Refusal.of(
            "Cannot place dies by one coordinate: give both %s and %s.",
            Setting.X_COLUMN, Setting.Y_COLUMN);
      }
      found.keySet().removeIf(DieColumn::isCoordinate);
    }
    return found;
  }

  /** The user's choices without those that say {@code none}. */
  public static Map<DieColumn, String> chosen(Map<DieColumn, String> named) {
    Map<DieColumn, String> chosen = new LinkedHashMap<>(named);
    chosen.values().removeIf(ColumnNames::isNone);
    return chosen;
  }

  /** Whether an option such as {@code --x-column} says that there is no such column. */
  public static boolean isNone(@Nullable String choice) {
    return "none".equalsIgnoreCase(choice);
  }

  /** Whether a name is one that testers give to x or y. */
  public static boolean isCoordinate(String name) {
    return COORDINATES.contains(plain(name));
  }

  /** Whether a name is that of a coordinate, or would be beside its partner. */
  public static boolean mayBeCoordinate(String name) {
    return isCoordinate(name) || AXIS.matcher(plain(name)).matches();
  }

  /** The names for x and y of the first pair such as Col and Row, or none. */
  public static List<String> otherCoordinates(Collection<String> names) {
    return coordinatePairs(names).stream().findFirst().orElse(List.of());
  }

  private static List<List<String>> coordinatePairs(Collection<String> names) {
    Map<String, String> across = new LinkedHashMap<>();
    Map<String, String> down = new HashMap<>();
    for (String name : names) {
      Matcher match = AXIS.matcher(plain(name));
      if (match.matches() && !isCoordinate(name)) {
        String axis = match.group(2);
        String form = match.group(1) + (axis.length() == 1 ? "." : ":") + match.group(3);
        (axis.equals("y") || axis.equals("row") ? down : across).putIfAbsent(form, name);
      }
    }
    return across.entrySet().stream()
        .filter(x -> down.containsKey(x.getKey()))
        .map(x -> List.of(x.getValue(), down.getOrDefault(x.getKey(), "")))
        .toList();
  }

  /** The role of a column that says how its die was run. A temperature with limits is a test. */
  public static Optional<ColumnRole> ofRun(StructField field) {
    String name = plain(field.name());
    boolean text = field.dataType() instanceof StringType;
    if (TEST_STEP.matcher(name).matches()
        && (text
            || name.matches(".*insertion|teststep")
            || (name.equals("step") && field.dataType() instanceof IntegralType))) {
      return Optional.of(ColumnRole.STEP);
    }
    if (TEMPERATURES.matcher(name).matches() && !ColumnMetadata.test(field).hasLimits()) {
      return Optional.of(ColumnRole.TEMPERATURE);
    }
    if (CONDITION.matcher(name).matches() && !(field.dataType() instanceof FractionalType)) {
      return Optional.of(ColumnRole.CONDITION);
    }
    return text && name.matches(DEVICE) ? Optional.of(ColumnRole.DEVICE) : Optional.empty();
  }

  /** Of some columns that are no {@link DieColumn}, those that are no measurement either. */
  public static Set<String> notTests(List<StructField> fields) {
    Set<String> names = new HashSet<>();
    coordinatePairs(fields.stream().map(StructField::name).toList()).forEach(names::addAll);
    for (StructField field : fields) {
      String name = field.name();
      boolean counts =
          field.dataType() instanceof IntegralType
              && (NUMBERED.matcher(name).matches() || VerdictHint.hasWord(name));
      boolean bookkeeping = isBookkeeping(name);
      // The tester's units or limits show a measurement, whatever else its name may mean.
      boolean mayBeMeasured = bookkeeping ? ALSO_MEASURED.matcher(plain(name)).matches() : counts;
      if (ofRun(field).isPresent() || (mayBeMeasured ? !isMeasured(field) : bookkeeping)) {
        names.add(name);
      }
    }
    return names;
  }

  private static boolean isMeasured(StructField field) {
    TestDefinition test = ColumnMetadata.test(field);
    boolean fractions = field.dataType() instanceof FractionalType;
    return test.hasLimits()
        || (fractions && List.of("Id", "S/N").contains(field.name()))
        || (!test.units().isEmpty() && !plain(field.name()).equals("time"));
  }

  /** Whether its name alone says that a column is no measurement, as T_TIME and hard_bin@CP2 do. */
  public static boolean isBookkeeping(String column) {
    String name = COPY_NUMBER.matcher(column).replaceFirst("");
    int at = name.lastIndexOf('@');
    if (at > 0) {
      String stem = name.substring(0, at);
      return isBookkeeping(stem)
          && (!ALSO_MEASURED.matcher(plain(stem)).matches()
              || STEP_CODE.matcher(name.substring(at + 1)).matches());
    }
    String plain = plain(name);
    return column.startsWith(WORKING_PREFIX)
        || DESCRIBING.contains(plain)
        || BOOKKEEPING.matcher(plain).matches();
  }
}
