package dev.waferscreen.bench;

import dev.waferscreen.internal.pattern.Coefficients;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.moment.Variance;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * MLlib's logistic regression, with its result in the form and the precision that the jar holds.
 */
final class Regression {
  record Example(int label, double weight, double[] values) implements Serializable {}

  /** A term before its fit, with the place of its feature among the values. */
  record Bounds(int feature, double low, double high) implements Serializable {
    Bounds {
      low = rounded(low);
      high = rounded(high);
    }

    double of(Example example) {
      return Math.min(high, Math.max(low, example.values[feature]));
    }
  }

  private Regression() {}

  /** With two labels there is one outcome, and else one for each. */
  static Coefficients fit(
      SparkSession spark,
      List<Example> examples,
      List<String> names,
      List<Bounds> terms,
      double ridge) {
    double[] units = terms.parallelStream().mapToDouble(term -> unit(term, examples)).toArray();
    JavaRDD<Row> rows =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(examples, 8)
            .map(
                one ->
                    RowFactory.create(
                        one.label,
                        one.weight,
                        Vectors.dense(
                            IntStream.range(0, units.length)
                                .mapToDouble(term -> terms.get(term).of(one) / units[term])
                                .toArray())));
    StructType schema =
        StructType.fromDDL("label int, weight double").add("features", SQLDataTypes.VectorType());
    LogisticRegressionModel model =
        new LogisticRegression()
            .setWeightCol("weight")
            .setRegParam(ridge)
            .setStandardization(false)
            .setMaxIter(100)
            // Without the checkpoint, each task of each iteration would carry its examples along.
            .fit(spark.createDataFrame(rows, schema).localCheckpoint());
    Matrix weights = model.coefficientMatrix();
    return new Coefficients(
        IntStream.range(0, weights.numRows())
            .mapToDouble(i -> rounded(model.interceptVector().apply(i)))
            .toArray(),
        IntStream.range(0, terms.size())
            .mapToObj(
                term ->
                    new Coefficients.Term(
                        names.get(terms.get(term).feature),
                        terms.get(term).low,
                        terms.get(term).high,
                        IntStream.range(0, weights.numRows())
                            .mapToDouble(
                                outcome -> rounded(weights.apply(outcome, term) / units[term]))
                            .toArray()))
            .toList());
  }

  /**
   * The ridge measures a term by its spread within a label, so it spares those that part the labels
   * well. A twentieth of its whole spread is added, for a term that parts them fully.
   */
  private static double unit(Bounds term, List<Example> examples) {
    Variance whole = new Variance();
    Map<Integer, Variance> byLabel = new TreeMap<>();
    for (Example one : examples) {
      whole.increment(term.of(one));
      byLabel.computeIfAbsent(one.label, unused -> new Variance()).increment(term.of(one));
    }
    double within =
        byLabel.values().stream().mapToDouble(Variance::getResult).average().orElseThrow();
    return whole.getResult() == 0 ? 1 : Math.sqrt(within) + Math.sqrt(whole.getResult()) / 20;
  }

  static double rounded(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(4)).doubleValue();
  }
}
