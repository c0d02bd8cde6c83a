package dev.waferscreen.internal.cutoff;

import static org.assertj.core.api.Assertions.assertThat;

import dev.waferscreen.internal.metrics.Confusion;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BatchCutoffGainTest {
  @Test
  void oneWaferAloneCanShowAGain() {
    Confusion steady = new Confusion(10, 2, 500, 5);
    BatchCutoffGain gain =
        new BatchCutoffGain(
            BatchCutoffGain.Basis.HOLDOUT,
            Objective.KAPPA,
            Map.of(
                "1", BatchCutoffGain.Outcomes.of(steady, steady),
                "2", BatchCutoffGain.Outcomes.of(steady, new Confusion(10, 80, 422, 5))));

    assertThat(gain.conclusion()).isEqualTo(BatchCutoffGain.Conclusion.HELPS);
  }
}
