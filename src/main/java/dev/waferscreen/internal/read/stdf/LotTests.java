package dev.waferscreen.internal.read.stdf;

import dev.waferscreen.internal.message.Refusal;
import dev.waferscreen.internal.message.SizeLimits;
import dev.waferscreen.internal.program.TestDefinition;
import dev.waferscreen.internal.program.TestName;
import dev.waferscreen.internal.read.lot.ColumnUnion;
import dev.waferscreen.internal.text.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The tests of several files as the columns of one lot, in test order. */
final class LotTests {
  private final Map<Long, Set<String>> names = new HashMap<>();
  private final Map<StdfTestCatalog.Key, Integer> places = new HashMap<>();
  private final List<TestDefinition> tests = new ArrayList<>();
  private final Set<String> taken = new HashSet<>();

  /** A file that never names a test means the one that other files name, if they name only one. */
  LotTests(List<StdfFileSummary> files) {
    files.stream()
        .flatMap(file -> file.tests().stream())
        .map(StdfTestCatalog.Entry::key)
        .filter(key -> !key.name().isEmpty())
        .forEach(
            key -> names.computeIfAbsent(key.number(), number -> new HashSet<>()).add(key.name()));
  }

  /** The lot's column for each of a file's. */
  int[] add(StdfFileSummary file) {
    Set<String> steps =
        file.runs().stream().map(StdfFileSummary.Run::step).collect(Collectors.toSet());
    String step = steps.size() == 1 ? steps.iterator().next() : "";
    return file.tests().stream().mapToInt(test -> add(test, step)).toArray();
  }

  private int add(StdfTestCatalog.Entry entry, String step) {
    Set<String> known = names.getOrDefault(entry.key().number(), Set.of());
    StdfTestCatalog.Key key =
        known.size() == 1 ? entry.key().named(known.iterator().next()) : entry.key();
    int place = places.computeIfAbsent(key, unused -> tests.size());
    TestDefinition test = entry.spec().inStep(step);
    if (place == tests.size()) {
      SizeLimits.require(
          place + 1L,
          SizeLimits.TESTS,
          "or more tests",
          "Read the files of one test program at a time.");
      tests.add(test.named(ColumnUnion.unique(key.column(), taken)));
    } else {
      tests.set(place, tests.get(place).or(test));
    }
    return place;
  }

  List<TestDefinition> tests() {
    return tests;
  }

  /** The column of the test that the user means by its whole name, its text or its number. */
  OptionalInt find(String name) {
    for (Function<String, String> part :
        List.<Function<String, String>>of(
            whole -> whole,
            whole -> TestName.of(whole).text(),
            whole -> TestName.of(whole).number())) {
      int[] found =
          IntStream.range(0, tests.size())
              .filter(i -> part.apply(tests.get(i).name()).equalsIgnoreCase(name.replace(' ', '_')))
              .toArray();
      if (found.length > 1) {
        throw Refusal.of(
            "Cannot tell which test '%s' is: %s.",
            name, Names.list(IntStream.of(found).mapToObj(i -> tests.get(i).name()).toList()));
      }
      if (found.length == 1) {
        return OptionalInt.of(found[0]);
      }
    }
    return OptionalInt.empty();
  }
}
