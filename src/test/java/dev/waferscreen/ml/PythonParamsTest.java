package dev.waferscreen.ml;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.ml.param.Params;
import org.junit.jupiter.api.Test;

class PythonParamsTest {
  private static final Path FILE = Path.of("src/main/python/waferscreen/_params.py");

  @Test
  void sparkConnectFindsEveryStage() {
    assertThat(ListedStages.all().stream().map(Class::getName))
        .containsExactlyInAnyOrderElementsOf(
            new ClassFileImporter()
                .importPath("target/classes/dev/waferscreen/ml").stream()
                    .filter(type -> !type.isInterface() && type.isAssignableTo(Params.class))
                    .map(JavaClass::getName)
                    .toList());
  }

  @Test
  void thePythonParamsAreTheJavaOnes() throws Exception {
    String python = PythonParams.of(ListedStages.all());
    if (Boolean.getBoolean("waferscreen.generate")) {
      Files.writeString(FILE, python);
    }

    assertThat(FILE)
        .as("Write it anew with: mvn test -Dtest=PythonParamsTest -Dwaferscreen.generate=true")
        .hasContent(python);
  }
}
