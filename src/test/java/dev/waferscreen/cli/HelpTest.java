package dev.waferscreen.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HelpTest {
  @Test
  void theHelpNamesItsOwnOptions() {
    assertThat(Cli.ok("run --help"))
        .contains("-h, --help", "--max-good-share")
        .doesNotContain("${", "%%");
  }

  @Test
  void theVersionNamesTheProduct() {
    assertThat(Cli.ok("--version")).startsWith("waferscreen 0.");
  }
}
