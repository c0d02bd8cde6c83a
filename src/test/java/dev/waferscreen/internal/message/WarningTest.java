package dev.waferscreen.internal.message;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.text.Listing;
import java.util.List;
import org.junit.jupiter.api.Test;

class WarningTest {
  private final Warning ofTen = naming("a", "b", "c", "d", "e", "f", "g", "h", "i", "j");

  private static Warning naming(String... tests) {
    return Warning.of(Warning.Kind.LEAK, "See %s.", Listing.of(List.of(tests)));
  }

  @Test
  void theTerminalNamesThree() {
    assertThat(ofTen.brief()).isEqualTo("See 'a', 'b', 'c' and 7 more.");
  }

  @Test
  void aFileNamesEight() {
    assertThat(ofTen.text()).isEqualTo("See 'a', 'b', 'c', 'd', 'e', 'f', 'g', 'h' and 2 more.");
  }

  @Test
  void aListThatIsCutShortIsKeptWhole() {
    assertThat(ofTen.listed()).hasSize(10).endsWith("'j'");
  }

  @Test
  void aShortListReadsTheSameEverywhere() {
    assertThat(naming("a", "b", "c"))
        .isEqualTo(new Warning(Warning.Kind.LEAK, "See 'a', 'b', 'c'."));
  }
}
