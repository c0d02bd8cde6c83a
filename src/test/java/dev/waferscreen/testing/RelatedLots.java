package dev.waferscreen.testing;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Simulated dies of which most defects show in no single test, but in the relation of two. */
public final class RelatedLots {
  private RelatedLots() {}

  /**
   * Every fifth die is defective. In good dies, b is a plus noise. In four of five defective ones
   * it is -a plus noise, and the fifth is 8 sigmas out in c. The test d is only noise.
   */
  public static Dataset<Row> of(int dies, int seed) {
    return TestSpark.session()
        .range(0, dies, 1, 2)
        .selectExpr("id", "int(id % 5 = 0) label", "randn(" + seed + ") a")
        .selectExpr(
            "label",
            "a",
            "if(label = 1 and id % 25 > 0, -a, a) + 0.1 * randn(" + (seed + 10) + ") b",
            "if(id % 25 = 0, 8, 0) + randn(" + (seed + 20) + ") c",
            "randn(" + (seed + 30) + ") d");
  }
}
