package example;

import dev.waferscreen.io.Lots;
import dev.waferscreen.ml.CicModel;
import dev.waferscreen.ml.KappaEvaluator;
import dev.waferscreen.ml.WeightedCicClassifier;
import java.io.IOException;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Fits a Pipeline on ten wafers of a lot, saves it, and judges it on the others. */
public final class FitPipeline {
  private FitPipeline() {}

  /** Takes a lot, and a folder for the model. */
  public static void main(String[] args) throws IOException {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Dataset<Row> lot = Lots.read(spark, args[0]);
    WeightedCicClassifier classifier =
        new WeightedCicClassifier().setInputCols(Lots.tests(lot)).setMaxTests(15);
    Pipeline pipeline = new Pipeline().setStages(new PipelineStage[] {classifier});
    pipeline.fit(lot.where("wafer <= 10")).save(args[1]);

    PipelineModel model = PipelineModel.load(args[1]);
    ((CicModel) model.stages()[0]).cics().show(5);
    double kappa = new KappaEvaluator().evaluate(model.transform(lot.where("wafer > 10")));
    System.out.println("kappa " + kappa);
  }
}
