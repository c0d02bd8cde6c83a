package dev.waferscreen.internal.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.waferscreen.core.InputException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RefusalTest {
  private static String inStage(Refusal refusal) {
    return Refusal.namingParams(
        () -> {
          throw refusal;
        });
  }

  @Test
  void aCommandIsToldTheOption() {
    assertThat(Refusal.of("Offer fewer with %s.", Setting.FEATURES))
        .hasMessage("Offer fewer with --features.");
  }

  @Test
  void aStageIsToldTheParam() {
    assertThatThrownBy(() -> inStage(Refusal.of("Offer fewer with %s.", Setting.FEATURES)))
        .isExactlyInstanceOf(InputException.class)
        .hasMessage("Offer fewer with inputCols.");
  }

  @Test
  void aSettingInsideAdviceFollowsTheReader() {
    Wording advice = Wording.of("raise %s", Setting.MAX_GOOD_SHARE);

    assertThatThrownBy(() -> inStage(Refusal.of("To admit it, %s.", advice)))
        .hasMessage("To admit it, raise maxGoodShare.");
  }

  @Test
  void aUsersTextThatLooksLikeAnOptionStaysAsItIs() {
    assertThatThrownBy(() -> inStage(Refusal.of("Cannot find '%s'.", "vdd --top 100%")))
        .hasMessage("Cannot find 'vdd --top 100%'.");
  }

  @ParameterizedTest
  @EnumSource(Setting.class)
  void aSettingNamesAReleasedOption(Setting setting) {
    assertThat(Path.of("src/test/resources/released/commands.txt"))
        .content()
        .containsPattern(setting.forCommand() + "(?![a-z-])");
  }

  @ParameterizedTest
  @EnumSource(Setting.class)
  void aSettingNamesAReleasedParam(Setting setting) {
    assertThat(Path.of("src/test/resources/released/params.txt"))
        .content()
        .contains("." + setting.forStage() + ":");
  }
}
