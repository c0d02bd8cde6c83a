package dev.waferscreen.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.waferscreen.testing.TestSpark;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Holds the Spark path to {@link LiteralPaper}, on small tables full of ties, spikes and gaps. */
class PaperPropertiesTest {
  private static final int DIES = 120;
  private static final int TESTS = 7;
  private static final int WAFERS = 3;

  @Property(seed = "1", tries = 24, shrinking = ShrinkingMode.OFF)
  void followsThePseudocode(@ForAll long seed) {
    Random random = new Random(seed);
    int[] labels = IntStream.range(0, DIES).map(i -> i % 5 < 2 ? 1 : 0).toArray();
    String[] subsets =
        IntStream.range(0, DIES)
            .mapToObj(
                i -> i < 45 ? "train" : i < 105 ? "tune" : labels[i] == 1 ? "pattern" : "holdout")
            .toArray(String[]::new);
    double[][] values = values(random, labels);
    int bins = pick(random, 3, 5, 12, 1000);
    CicClassifier classifier =
        new CicClassifier()
            .setInputCols(IntStream.range(0, TESTS).mapToObj(j -> "t" + j).toArray(String[]::new))
            .setSplitCol("subset")
            .setBatchCols("wafer")
            .setBins(bins)
            .setDigits(pick(random, 0, 2, 3))
            .setScale(pick(random, "population", "sample", "brugger"))
            .setIndicator(pick(random, "count", "qmax", "qmin"));
    LiteralPaper paper = new LiteralPaper(values, labels, subsets);
    paper.scale(classifier.getScale(), classifier.getDigits());
    List<LiteralPaper.Candidate> cics = paper.findCics(bins, 0.25, 0.5);
    if (random.nextBoolean() && !cics.isEmpty()) {
      classifier.setMinDefectiveShare(0.25).setMaxGoodShare(0.5);
    } else {
      cics = paper.autoCics(bins, classifier.setTop(random.nextInt(1, TESTS)).getTop());
    }
    double[] scores = paper.scores(cics, classifier.getIndicator());
    Dataset<Row> table = table(values, labels, subsets, random.nextInt(1, 5));

    CicModel model = classifier.fit(table);

    assertThat(TestSpark.tuples(model.cics(), "test", "n_pos", "n_neg"))
        .containsExactlyInAnyOrderElementsOf(
            cics.stream().map(c -> tuple("t" + c.j(), (long) c.nPos(), (long) c.nNeg())).toList());
    for (Row die : model.transform(table).select("die", "score", "prediction").collectAsList()) {
      int i = die.getInt(0);
      assertThat(die.getDouble(1)).isEqualTo(scores[i]);
      if (subsets[i].equals("tune")) {
        assertThat(die.getDouble(2) == 1)
            .isEqualTo(
                scores[i] >= paper.lowestFlagged(scores, other -> other % WAFERS == i % WAFERS));
      }
    }
  }

  @SafeVarargs
  private static <T> T pick(Random random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static double[][] values(Random random, int[] labels) {
    double[][] values = new double[DIES][TESTS];
    for (int j = 0; j < TESTS; j++) {
      double resolution = pick(random, 1e-9, 0.1, 1.0);
      double size = pick(random, 1e-12, 1.0, -1e6);
      double gaps = j == 0 ? 0 : pick(random, 0.0, 0.3);
      for (int i = 0; i < DIES; i++) {
        double value =
            labels[i] == 1 && random.nextInt(TESTS) < j
                ? 0.5
                : Math.rint((random.nextGaussian() + labels[i]) / resolution) * resolution;
        values[i][j] =
            random.nextDouble() < gaps
                ? pick(random, Double.NaN, Double.POSITIVE_INFINITY)
                : j == 3 ? 7 : value * size + 0.0;
      }
    }
    return values;
  }

  private static Dataset<Row> table(
      double[][] values, int[] labels, String[] subsets, int partitions) {
    List<Row> rows =
        IntStream.range(0, DIES)
            .mapToObj(
                i ->
                    RowFactory.create(
                        Stream.concat(
                                Stream.<Object>of(i, "L", i % WAFERS, labels[i], subsets[i]),
                                DoubleStream.of(values[i])
                                    .mapToObj(
                                        value -> Double.isNaN(value) && i % 2 == 0 ? null : value))
                            .toArray()))
            .toList();
    String schema =
        "die int, lot string, wafer int, label int, subset string"
            + IntStream.range(0, TESTS)
                .mapToObj(j -> ", t" + j + " double")
                .collect(Collectors.joining());
    SparkSession spark = TestSpark.session();
    return spark.createDataFrame(
        JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(rows, partitions),
        StructType.fromDDL(schema));
  }
}
