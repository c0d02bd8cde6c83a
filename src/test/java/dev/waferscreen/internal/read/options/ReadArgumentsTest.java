package dev.waferscreen.internal.read.options;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadArgumentsTest {
  @ParameterizedTest
  @ValueSource(strings = {"CP2", "CP2=x,x", "CP2=2x,y", "=x,y", "a=x,y;A=y,x"})
  void aMalformedAlignmentIsRefused(String value) {
    assertThatThrownBy(() -> ReadArguments.parse(Map.of("align", value)))
        .hasMessageStartingWith("Cannot use --align");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", "a=bin", "a=x,b=x", "a=test:1"})
  void aMalformedRoleIsRefused(String value) {
    assertThatThrownBy(() -> ReadArguments.parse(Map.of("role", value)))
        .hasMessageStartingWith("Cannot use --role");
  }
}
