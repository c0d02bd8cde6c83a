package dev.waferscreen.internal.message;

import dev.waferscreen.internal.text.Names;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** Finds the column or the choice that a user has named, or refuses the name. */
public final class Choices {
  private Choices() {}

  /** Finds a name as {@link Names#find} does. The refusal suggests the nearest candidate. */
  public static String find(Wording what, String name, Collection<String> candidates) {
    return Names.find(name, candidates)
        .orElseThrow(
            () ->
                Refusal.of(
                    "Cannot find %s '%s'.%s", what, name, Names.suggestion(name, candidates)));
  }

  public static String find(String what, String name, Collection<String> candidates) {
    return find(new Wording.Each(what, what), name, candidates);
  }

  /** The constant that {@link Names#word} spells as {@code word}. */
  public static <E extends Enum<E>> E parse(Wording what, String word, Class<E> choices) {
    List<E> all = List.of(choices.getEnumConstants());
    for (E choice : all) {
      if (Names.word(choice).equalsIgnoreCase(word)) {
        return choice;
      }
    }
    String words = all.stream().map(Names::word).collect(Collectors.joining(", "));
    throw Refusal.of("Cannot use %s '%s': choose from %s.", what, word, words);
  }

  public static <E extends Enum<E>> E parse(String what, String word, Class<E> choices) {
    return parse(new Wording.Each(what, what), word, choices);
  }
}
