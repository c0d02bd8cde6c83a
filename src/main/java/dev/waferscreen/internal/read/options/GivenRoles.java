package dev.waferscreen.internal.read.options;

import dev.waferscreen.internal.die.DieColumn;
import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.read.column.ColumnRole;
import dev.waferscreen.internal.text.Names;
import java.io.Serializable;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.EnumUtils;

/**
 * What {@code --role} says of columns, by their names in lower case. A verdict has the values that
 * pass, unless words such as PASS tell.
 */
public record GivenRoles(Map<String, ColumnRole> roles, Map<String, List<String>> passing)
    implements Serializable {
  public static final GivenRoles NONE = new GivenRoles(Map.of(), Map.of());

  private static final Pattern FORM = Pattern.compile("(?s)(.+)=\\s*([\\w-]+)(?::([^=]*))?");

  /** Each item is like {@code Col=x} or {@code Status=verdict:A/B}. */
  static GivenRoles parse(List<String> items) {
    Map<String, ColumnRole> roles = new LinkedHashMap<>();
    Map<String, List<String>> passing = new HashMap<>();
    for (String item : items) {
      Matcher match = FORM.matcher(item);
      String word = match.matches() ? match.group(2).replace('-', '_') : "";
      ColumnRole role = EnumUtils.getEnumIgnoreCase(ColumnRole.class, word);
      if (role == null || (role != ColumnRole.VERDICT && match.group(3) != null)) {
        throw Refusal.of(
            "Cannot use --role '%s': write COLUMN=ROLE, with one of %s.",
            item, String.join(", ", Stream.of(ColumnRole.values()).map(ColumnRole::word).toList()));
      }
      String column = Names.lower(match.group(1).strip());
      if (roles.containsKey(column) || (role.column().isPresent() && roles.containsValue(role))) {
        throw Refusal.of("Cannot use --role '%s': that column or that role is given twice.", item);
      }
      roles.put(column, role);
      if (match.group(3) != null) {
        passing.put(column, List.of(match.group(3).split("/", -1)));
      }
    }
    return new GivenRoles(roles, passing);
  }

  public Optional<ColumnRole> of(String column) {
    return Optional.ofNullable(roles.get(Names.lower(column)));
  }

  public boolean is(String column, ColumnRole role) {
    return roles.get(Names.lower(column)) == role;
  }

  /** The user's names for the columns that describe a die. */
  Map<DieColumn, String> named() {
    Map<DieColumn, String> named = new EnumMap<>(DieColumn.class);
    roles.forEach((name, role) -> role.column().ifPresent(column -> named.put(column, name)));
    return named;
  }
}
