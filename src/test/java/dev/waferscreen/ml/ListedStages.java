package dev.waferscreen.ml;

import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.evaluation.Evaluator;

/** Our stages and models, found as a Spark Connect server finds them. */
final class ListedStages {
  private ListedStages() {}

  static List<Class<?>> all() {
    return Stream.of(Estimator.class, Transformer.class, Evaluator.class)
        .flatMap(kind -> ServiceLoader.load(kind).stream())
        .<Class<?>>map(ServiceLoader.Provider::type)
        .filter(type -> type.getName().startsWith("dev.waferscreen."))
        .toList();
  }
}
