package dev.waferscreen.ml;

import dev.waferscreen.core.Screen;
import dev.waferscreen.core.cutoff.TuneSettings;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.util.Identifiable;

/** The commands' way to and from saved models. It is not part of the supported API. */
public final class Models {
  private Models() {}

  /** Reads a saved {@link CicModel} without starting Spark. */
  public static Screen read(Path folder, Configuration hadoop) {
    return ModelFiles.read(folder, hadoop, CicModel.class, ScreenFormat::read);
  }

  /** A model that reads its tests from columns, with the Params that retune it as it was tuned. */
  public static CicModel of(Screen screen) {
    TuneSettings tuning = screen.cutoffs().settings();
    CicModel model =
        new CicModel(Identifiable.randomUID("cicModel"), screen)
            .setObjective(tuning.objective().toString())
            .setBatchCols(tuning.batching().columns().toArray(String[]::new))
            .setBatchSize(tuning.batching().size())
            .setMinBatchLabels(tuning.minBatchLabels());
    return Stages.set(model, model.inputCols(), screen.inputs().tests().toArray(String[]::new));
  }
}
