package dev.waferscreen.internal.report;

import dev.waferscreen.internal.model.Cic;
import dev.waferscreen.internal.model.DerivedTests;
import dev.waferscreen.internal.model.FittedModel;
import dev.waferscreen.internal.model.PlaceTest;
import dev.waferscreen.internal.model.Scorecard;
import dev.waferscreen.internal.model.Scorer;
import dev.waferscreen.internal.text.Names;
import dev.waferscreen.internal.text.Numbers;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A model's Cics as people read them. */
final class ModelText {
  private static final int WIDTH = 100;

  private ModelText() {}

  /** A guard or a test, with what gives points there. */
  private record Rule(String name, String ranges, long most) {
    boolean flagsAlone(FittedModel model) {
      return most >= model.cutoffs().overall();
    }
  }

  private static List<Rule> rules(FittedModel model) {
    return Stream.concat(
            Scorecard.guards(model.scorer()).stream()
                .map(one -> new Rule(one.name(), one.describe(), one.points())),
            Scorecard.of(model).stream()
                .map(one -> new Rule(one.test().name(), one.describe(), one.most())))
        .toList();
  }

  static DisplayTable scorecard(FittedModel model) {
    return DisplayTable.of(rules(model))
        .text("Test", Rule::name)
        .text("Ranges and their points", Rule::ranges)
        .count("Most points", Rule::most)
        .text("Can flag alone", rule -> rule.flagsAlone(model) ? "yes" : "")
        .build();
  }

  /** Such as {@code 2 Cics on 2 tests and a guard on 70 tests}. */
  static String size(Scorer scorer) {
    List<Scorecard.Guard> guards = Scorecard.guards(scorer);
    List<Cic> plain = scorer.cics().stream().filter(cic -> cic.guard() == null).toList();
    int tests = (guards.isEmpty() ? scorer : new Scorer(plain)).tests().size();
    return Stream.concat(
            plain.isEmpty() && !guards.isEmpty()
                ? Stream.empty()
                : Stream.of(Numbers.of(plain.size(), "Cic") + " on " + Numbers.of(tests, "test")),
            guards.stream().map(one -> "a guard on " + Numbers.of(one.tests(), "test")))
        .collect(Collectors.joining(" and "));
  }

  /** The first lines of the scorecard where that suits the model, and otherwise of its Cics. */
  static String first(FittedModel model, int count) {
    boolean card = Scorecard.suits(model);
    int left = (card ? rules(model) : model.scorer().cics()).size() - count;
    String more =
        left > 0 ? "\n  ... and " + Numbers.of(left, card ? "more test" : "more Cic") : "";
    if (!card && model.scorer().isPlain()) {
      return DisplayTables.cics(model, count).text() + more;
    }
    Stream<String> lines =
        card
            ? rules(model).stream()
                .map(
                    rule ->
                        rule.name
                            + (rule.flagsAlone(model) ? " (can flag alone)" : "")
                            + "\n    "
                            + wrapped(rule.ranges, "; |, "))
            : model.scorer().cics().stream()
                .map(cic -> "+" + cic.points() + " where " + wrapped(model.describe(cic), " and "));
    return lines.limit(count).collect(Collectors.joining("\n  ", "  ", more));
  }

  /** Lines break only after a separator. */
  private static String wrapped(String text, String separator) {
    StringBuilder lines = new StringBuilder();
    int used = 0;
    for (String part : text.split("(?<=" + separator + ")", -1)) {
      if (used > 0 && used + part.length() > WIDTH - 12) {
        lines.setLength(lines.length() - 1);
        lines.append("\n    ");
        used = 0;
      }
      lines.append(part);
      used += part.length();
    }
    return lines.toString();
  }

  /** A sentence for each combined test, and for what is read of the place. */
  static List<String> derived(FittedModel model) {
    DerivedTests derived = model.scorer().derived();
    Stream<String> combined =
        derived.combined().stream()
            .map(one -> one.name() + " combines " + Names.list(one.tests()) + ".");
    String needs =
        derived.needsWafers()
            ? "The model needs whole wafers, since it reads "
            : "The model reads the die's ";
    Stream<String> places =
        derived.places().isEmpty()
            ? Stream.empty()
            : Stream.of(
                needs + Names.list(derived.places().stream().map(PlaceTest::name).toList()) + ".");
    return Stream.concat(combined, places).toList();
  }
}
