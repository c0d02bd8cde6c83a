package dev.waferscreen.internal.cutoff;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class BatchGainTest {
  @Test
  void oneWaferAloneCanShowAGain() {
    Confusion steady = new Confusion(10, 2, 500, 5);
    BatchGain gain =
        new BatchGain(
            BatchGain.Basis.HOLDOUT,
            Objective.KAPPA,
            Map.of(
                "1", BatchGain.Outcomes.of(steady, steady),
                "2", BatchGain.Outcomes.of(steady, new Confusion(10, 80, 422, 5))));

    assertThat(gain.verdict()).isEqualTo(BatchGain.Verdict.HELPS);
  }
}
