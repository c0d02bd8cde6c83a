package dev.waferscreen.internal.read.stdf;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;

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
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Joins the tests of several files into one list, in the order in which they first appear. */
final class LotTests {
  private final Map<Long, Set<String>> namesByNumber;
  private final Map<TestKey, Integer> indexes = new HashMap<>();
  private final List<TestDefinition> tests = new ArrayList<>();
  private final Set<String> taken = new HashSet<>();

  /** A test that a file gives only a number gets its name from the other files, if they agree. */
  LotTests(List<StdfFileSummary> files) {
    namesByNumber =
        files.stream()
            .flatMap(file -> file.tests().stream().map(TestColumn::key))
            .filter(key -> !key.name().isEmpty())
            .collect(groupingBy(TestKey::number, mapping(TestKey::name, toSet())));
  }

  /** Adds a file's columns, and gives the index of each among the lot's tests. */
  int[] add(StdfFileSummary file) {
    Set<String> steps = file.runs().stream().map(run -> run.mir().step()).collect(toSet());
    String step = steps.size() == 1 ? steps.iterator().next() : "";
    return file.tests().stream().mapToInt(test -> add(test, step)).toArray();
  }

  private int add(TestColumn column, String step) {
    Set<String> known = namesByNumber.getOrDefault(column.key().number(), Set.of());
    TestKey key = known.size() == 1 ? column.key().named(known.iterator().next()) : column.key();
    int index = indexes.computeIfAbsent(key, unused -> tests.size());
    TestDefinition test = column.test().inStep(step);
    if (index == tests.size()) {
      String advice = "Read the files of one test program at a time.";
      SizeLimits.require(index + 1L, SizeLimits.TESTS, "or more tests", advice);
      tests.add(test.named(ColumnUnion.unique(key.column(), taken)));
    } else {
      tests.set(index, tests.get(index).or(test));
    }
    return index;
  }

  List<TestDefinition> tests() {
    return tests;
  }

  /** The column of the test that the user means by its whole name, its text or its number. */
  OptionalInt find(String name) {
    String wanted = name.replace(' ', '_');
    List<UnaryOperator<String>> spellings =
        List.of(all -> all, all -> TestName.of(all).text(), all -> TestName.of(all).number());
    for (UnaryOperator<String> spelling : spellings) {
      int[] found =
          IntStream.range(0, tests.size())
              .filter(i -> spelling.apply(tests.get(i).name()).equalsIgnoreCase(wanted))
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
