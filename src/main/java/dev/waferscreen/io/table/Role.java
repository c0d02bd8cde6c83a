package dev.waferscreen.io.table;

import dev.waferscreen.core.InputException;
import dev.waferscreen.core.Names;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The columns that describe a die. In a lot they have these names, however a file spells them. */
public enum Role {
  LOT("lot lotid lotno lotnum lotnumber lotname"),
  WAFER("wafer waferid waferno wafernum wafernumber wafername wfr wfrid"),
  X("x xcoord xcoordinate coordx diex xdie xpos posx xposition xloc locx diecol diecolumn"),
  Y("y ycoord ycoordinate coordy diey ydie ypos posy yposition yloc locy dierow"),
  PART_ID("partid dieid die chipid unitid dutid deviceid serial serialno serialnumber"),
  SITE("site siteid siteno sitenum sitenumber"),
  HARD_BIN("hardbin hbin hwbin hardwarebin hardbinno hardbinnumber"),
  SOFT_BIN("softbin sbin swbin softwarebin softbinno softbinnumber"),
  LABEL("label");

  /** Other columns that are no measurement, and of which many give the label away. */
  private static final Pattern BOOKKEEPING =
      Pattern.compile(
          "bin(no|num|number|code)?|head(no|num)?|(test(t|time|duration)|elapsed(time)?)(s|ms|sec|us)?|(num|n)(of)?tests?|testcount|testsrun"
              + "|partfla?g|pass(ed)?|fail(ed)?|passfail|pf|(first)?fail(ing|ed)?test|retest(s|count)?|id|index|row(id|no)?"
              + "|date|time|datetime|timestamp|unnamed\\d*|indexlevel\\d+");

  private final String spellings;

  Role(String spellings) {
    this.spellings = spellings;
  }

  /** The column's name in a lot. */
  public String column() {
    return Names.lower(name());
  }

  private List<String> spellings() {
    return List.of(spellings.split(" "));
  }

  /** A name without case, spaces and punctuation. */
  public static String plain(String name) {
    return Names.lower(name).replaceAll("[\\s_\\-.:/#()\\[\\]]", "");
  }

  /**
   * The roles of a file's columns.
   *
   * @param named the user's choices, where {@code none} says that there is no such column
   */
  public static Map<Role, String> find(List<String> columns, Map<Role, String> named) {
    Map<Role, String> found = new EnumMap<>(Role.class);
    named.forEach(
        (role, name) -> {
          if (!name.equalsIgnoreCase("none")) {
            found.put(role, Names.require("the " + role.column() + " column", name, columns));
          }
        });
    List<String> plain = columns.stream().map(Role::plain).toList();
    for (Role role : values()) {
      if (!named.containsKey(role)) {
        role.spellings().stream()
            .map(plain::indexOf)
            .filter(place -> place >= 0)
            .map(columns::get)
            .filter(column -> !found.containsValue(column))
            .findFirst()
            .ifPresent(column -> found.put(role, column));
      }
    }
    // One coordinate places no die, and is more likely a measurement.
    if (found.containsKey(X) != found.containsKey(Y)) {
      if (named.keySet().stream()
          .anyMatch(role -> role.isCoordinate() && found.containsKey(role))) {
        throw new InputException(
            "Cannot place dies by one coordinate: give both --x-column and --y-column.");
      }
      found.keySet().removeIf(Role::isCoordinate);
    }
    return found;
  }

  public boolean isCoordinate() {
    return this == X || this == Y;
  }

  /** Whether a column without a role is still no measurement, by its name. */
  public static boolean isBookkeeping(String column) {
    String plain = plain(column.replaceFirst("(?<=.)#\\d+$", ""));
    return column.startsWith(Lot.PREFIX)
        || BOOKKEEPING.matcher(plain).matches()
        || Stream.of(values())
            .anyMatch(role -> !role.isCoordinate() && role.spellings().contains(plain));
  }
}
