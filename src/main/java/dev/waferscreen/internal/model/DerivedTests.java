package dev.waferscreen.internal.model;

import java.io.Serializable;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The features that a model computes itself, and that its conditions read like tests. */
public record DerivedTests(List<CombinedTest> combined, List<PlaceTest> places)
    implements Serializable {
  public static final DerivedTests NONE = new DerivedTests(List.of(), List.of());

  /** Only those with the given names, and the place tests that such a combined test reads. */
  DerivedTests named(Collection<String> names) {
    List<CombinedTest> kept =
        combined.stream().filter(derived -> names.contains(derived.name())).toList();
    Set<String> read = new HashSet<>(names);
    kept.forEach(derived -> read.addAll(derived.tests()));
    return new DerivedTests(
        kept, places.stream().filter(one -> read.contains(one.name())).toList());
  }

  public Optional<CombinedTest> combined(String name) {
    return combined.stream().filter(derived -> derived.name().equals(name)).findFirst();
  }

  public Optional<PlaceTest> place(String name) {
    return places.stream().filter(derived -> derived.name().equals(name)).findFirst();
  }

  public boolean has(String name) {
    return combined(name).isPresent() || place(name).isPresent();
  }

  /** The measured tests that a feature is computed from. A measured test gives itself. */
  List<String> tests(String name) {
    Optional<CombinedTest> combination = combined(name);
    if (combination.isPresent()) {
      return combination.get().tests().stream().filter(test -> place(test).isEmpty()).toList();
    }
    String test = place(name).map(PlaceTest::test).orElse(name);
    return has(name) && test.isEmpty() ? List.of() : List.of(test);
  }

  boolean isEmpty() {
    return combined.isEmpty() && places.isEmpty();
  }

  public boolean needsWafers() {
    return places.stream().anyMatch(PlaceTest::needsWafer);
  }
}
