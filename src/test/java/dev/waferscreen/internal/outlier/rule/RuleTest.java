package dev.waferscreen.internal.outlier.rule;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleTest {

  @ParameterizedTest
  @CsvSource({
    "PAT, NO_TESTS",
    "STATIC, NO_TESTS",
    "NNR, NO_TESTS",
    "GDBN, NO_COORDINATES",
    "STACK, NO_COORDINATES"
  })
  void whereEverythingIsLackingTheMostBasicNeedIsNamed(Rule rule, SkipReason first) {
    assertThat(rule.obstacle(reason -> true)).contains(first);
  }

  @Test
  void onlyStaticPatNeedsAReference() {
    assertThat(Rule.ALL)
        .filteredOn(rule -> rule.obstacle(SkipReason.NO_REFERENCE::equals).isPresent())
        .containsExactly(Rule.STATIC);
  }
}
