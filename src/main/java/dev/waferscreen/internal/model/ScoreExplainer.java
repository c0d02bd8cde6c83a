package dev.waferscreen.internal.model;

import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;

/** Explains a die's score in words. It holds the text of each Cic, to make that only once. */
public record ScoreExplainer(Scorer scorer, List<String> cics) implements Serializable {
  public static ScoreExplainer of(Scorer scorer) {
    return new ScoreExplainer(scorer, scorer.cics().stream().map(Cic::describe).toList());
  }

  /** The active Cics with their points. The first on a combined test names the tests behind it. */
  public String text(double[] values) {
    Set<String> named = new HashSet<>();
    StringJoiner text = new StringJoiner("; ");
    for (int active : scorer.activity(values).stream().toArray()) {
      Cic cic = scorer.cics().get(active);
      List<String> contributors =
          cic.conditions().stream()
              .map(Condition::test)
              .filter(named::add)
              .flatMap(test -> scorer.mainContributors(test, values).stream())
              .distinct()
              .toList();
      text.add(cics.get(active) + mostlyBy(contributors) + " (+" + cic.points() + ")");
    }
    return text.toString();
  }

  /** What follows a combined test, to name the tests behind it. */
  public static String mostlyBy(List<String> tests) {
    return tests.isEmpty() ? "" : ", mostly by " + String.join(" and ", tests);
  }
}
