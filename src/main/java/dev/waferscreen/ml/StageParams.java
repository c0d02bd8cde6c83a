package dev.waferscreen.ml;

import dev.waferscreen.internal.cutoff.Batching;
import dev.waferscreen.internal.cutoff.Objective;
import dev.waferscreen.internal.cutoff.Pooling;
import dev.waferscreen.internal.cutoff.TuneSettings;
import dev.waferscreen.internal.message.Wording;
import dev.waferscreen.internal.model.DriftScaling;
import dev.waferscreen.internal.split.SampleSize;
import dev.waferscreen.internal.text.Names;
import java.util.List;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.jspecify.annotations.Nullable;

/** Sets the Params that the stages share, and reads them as the settings of the internal code. */
final class StageParams {
  private StageParams() {}

  // Every stage names itself as the T of its Params interfaces.
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  static <T extends Params, V> T set(Params stage, Param<V> param, V value) {
    return (T) stage.set(param, value);
  }

  /** Gives a new stage the defaults of the shared Params that it has. */
  static void setDefaults(Params stage) {
    if (stage instanceof InputParams<?> input) {
      stage.setDefault(input.featuresCol(), "features");
    }
    if (stage instanceof KeyParams<?> key) {
      stage.setDefault(key.lotCol(), "lot");
      stage.setDefault(key.waferCol(), "wafer");
      stage.setDefault(key.xCol(), "x");
      stage.setDefault(key.yCol(), "y");
    }
    if (stage instanceof TuneParams<?> tune) {
      stage.setDefault(tune.labelCol(), "label");
      stage.setDefault(tune.objective(), TuneSettings.DEFAULT.objective().toString());
      stage.setDefault(tune.batchCols(), new String[0]);
      stage.setDefault(tune.batchSize(), 0L);
      stage.setDefault(tune.orderCols(), new String[0]);
      stage.setDefault(tune.minBatchLabels(), TuneSettings.DEFAULT.minBatchLabels());
      stage.setDefault(tune.pooling(), Names.word(TuneSettings.DEFAULT.pooling()));
    }
    if (stage instanceof SampleParams<?> sample) {
      stage.setDefault(sample.splitCol(), "");
      stage.setDefault(sample.seed(), 1L);
    }
    if (stage instanceof OutputParams<?> output) {
      stage.setDefault(output.scoreCol(), "score");
      stage.setDefault(output.rawPredictionCol(), "rawPrediction");
      stage.setDefault(output.predictionCol(), "prediction");
      stage.setDefault(output.probabilityCol(), "probability");
      stage.setDefault(output.reasonsCol(), "");
    }
    if (stage instanceof DriftParams<?> drift) {
      stage.setDefault(drift.scaleWithin(), Names.word(DriftScaling.NONE.within()));
      stage.setDefault(drift.scaleBy(), Names.word(DriftScaling.NONE.by()));
    }
    if (stage instanceof SelectorParams<?> selector) {
      stage.setDefault(selector.outputCol(), "selectedFeatures");
    }
  }

  /** A Param's value where the user set one, else null. */
  static <V> @Nullable V ifSet(Params stage, Param<V> param) {
    return stage.isSet(param) ? stage.getOrDefault(param) : null;
  }

  static TuneSettings tuning(TuneParams<?> stage) {
    return new TuneSettings(
        Objective.parse(stage.getObjective()),
        new Batching(List.of(stage.getBatchCols()), stage.getBatchSize()),
        stage.getMinBatchLabels(),
        Pooling.parse(stage.getPooling()));
  }

  static DriftScaling drift(DriftParams<?> stage) {
    return DriftScaling.parse(stage.getScaleWithin(), stage.getScaleBy());
  }

  /** The sample size that the user set, or null. */
  static @Nullable SampleSize size(Params stage, Param<String> param) {
    String text = ifSet(stage, param);
    return text == null ? null : SampleSize.parse(Wording.of(param.name()), text);
  }
}
