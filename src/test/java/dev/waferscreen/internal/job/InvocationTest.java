package dev.waferscreen.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class InvocationTest {
  @Test
  void anOptionThatWasGivenTwiceIsRepeated() {
    Invocation run =
        new Invocation("run", List.of("lot"), Map.of("labels", List.of("a.csv", "b.csv")));

    assertThat(run.commandLine()).isEqualTo("waferscreen run lot --labels=a.csv --labels=b.csv");
  }

  @Test
  void spacesAndQuotesAreQuotedForTheShell() {
    Invocation run =
        new Invocation("run", List.of("my lot"), Map.of("where", List.of("lot = 'A' and x > 1")));

    assertThat(run.commandLine())
        .isEqualTo("waferscreen run 'my lot' '--where=lot = '\\''A'\\'' and x > 1'");
  }
}
