package dev.waferscreen.ml;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.evaluation.Evaluator;
import org.apache.spark.ml.param.Params;
import org.junit.jupiter.api.Test;

class PythonParamsTest {
  private static final Path FILE = Path.of("src/main/python/waferscreen/_params.py");

  /** Our stages, found as a Spark Connect server finds them. */
  private static List<Class<?>> listed() {
    return Stream.of(Estimator.class, Transformer.class, Evaluator.class)
        .flatMap(kind -> ServiceLoader.load(kind).stream())
        .<Class<?>>map(ServiceLoader.Provider::type)
        .filter(type -> type.getName().startsWith("dev.waferscreen."))
        .toList();
  }

  @Test
  void sparkConnectFindsEveryStage() {
    assertThat(listed().stream().map(Class::getName))
        .containsExactlyInAnyOrderElementsOf(
            new ClassFileImporter()
                .importPath("target/classes/dev/waferscreen/ml").stream()
                    .filter(type -> !type.isInterface() && type.isAssignableTo(Params.class))
                    .map(JavaClass::getName)
                    .toList());
  }

  @Test
  void thePythonParamsAreTheJavaOnes() throws Exception {
    String python = PythonParams.of(listed());
    if (Boolean.getBoolean("waferscreen.generate")) {
      Files.writeString(FILE, python);
    }

    assertThat(FILE)
        .as("Write it anew with: mvn test -Dtest=PythonParamsTest -Dwaferscreen.generate=true")
        .hasContent(python);
  }
}
