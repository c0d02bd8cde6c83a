package dev.waferscreen.internal.model;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** What a model's conditions may read besides the tests. */
public record DerivedTests(List<CombinedTest> combined, List<PlaceTest> places)
    implements Serializable {
  public static final DerivedTests NONE = new DerivedTests(List.of(), List.of());

  /** Those that have one of some names, and the places that such a combined test reads. */
  DerivedTests named(Collection<String> names) {
    List<CombinedTest> kept = combined.stream().filter(one -> names.contains(one.name())).toList();
    Predicate<String> read =
        name -> names.contains(name) || kept.stream().anyMatch(one -> one.tests().contains(name));
    return new DerivedTests(kept, places.stream().filter(one -> read.test(one.name())).toList());
  }

  public Optional<CombinedTest> combined(String name) {
    return combined.stream().filter(one -> one.name().equals(name)).findFirst();
  }

  public Optional<PlaceTest> place(String name) {
    return places.stream().filter(one -> one.name().equals(name)).findFirst();
  }

  public boolean has(String name) {
    return combined(name).isPresent() || place(name).isPresent();
  }

  /** The tests behind a name, which for a test is itself. */
  List<String> tests(String name) {
    return combined(name)
        .map(one -> one.tests().stream().filter(test -> place(test).isEmpty()).toList())
        .or(() -> place(name).map(one -> one.test().isEmpty() ? List.of() : List.of(one.test())))
        .orElse(List.of(name));
  }

  public boolean needsWafers() {
    return places.stream().anyMatch(PlaceTest::needsWafer);
  }
}
