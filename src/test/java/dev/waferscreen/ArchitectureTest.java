package dev.waferscreen;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CODE = new ClassFileImporter().importPath("target/classes");

  /** Each package may use only those in later rows. A name covers the packages below it too. */
  private static final List<String> LAYERS =
      List.of(
          "cli internal.source",
          "internal.command",
          "internal.result",
          "ml io core.export",
          "internal.ink",
          "internal.prepare internal.store internal.simulate",
          "internal.report internal.learn",
          "internal.check",
          "internal.outlier",
          "internal.read internal.score internal.table internal.job",
          "internal.split internal.files",
          "internal.engine",
          "internal.model internal.pattern",
          "internal.cutoff",
          "internal.metrics",
          "internal.stats",
          "internal.kernel",
          "internal.program",
          "internal.die",
          "internal.message",
          "internal.text internal.numeric");

  private static String[] packages(List<String> rows) {
    return rows.stream()
        .flatMap(row -> Stream.of(row.split(" ")))
        .map(name -> "dev.waferscreen." + name + "..")
        .toArray(String[]::new);
  }

  @Test
  void packagesDependOneWay() {
    for (int row = 1; row < LAYERS.size(); row++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LAYERS.subList(row, row + 1)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(LAYERS.subList(0, row)))
          .check(CODE);
    }
    classes()
        .that()
        .resideOutsideOfPackage("dev.waferscreen.core")
        .should()
        .resideInAnyPackage(packages(LAYERS))
        .check(CODE);
  }

  @Test
  void noPackageIsInACycle() {
    slices().matching("dev.waferscreen.(**)").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void noInternalPackageHasJustOneClass() {
    Map<String, Long> classesByPackage =
        CODE.stream()
            .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
            .filter(type -> type.getPackageName().contains(".internal"))
            .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));

    assertThat(classesByPackage).isNotEmpty().doesNotContainValue(1L);
  }

  @Test
  void onlyTheSupportedApiIsPublicOutsideInternal() {
    assertThat(
            CODE.stream()
                .filter(
                    type ->
                        type.getModifiers().contains(JavaModifier.PUBLIC) && type.isTopLevelClass())
                .filter(type -> !type.getPackageName().matches(".*\\.(internal.*|ml)"))
                .map(type -> type.getSimpleName()))
        .containsExactlyInAnyOrder("Main", "Lots", "PortableModel", "InputException");
  }

  @Test
  void theApiShowsNoInternalType() {
    assertThat(
            CODE.stream()
                .filter(
                    type ->
                        type.getModifiers().contains(JavaModifier.PUBLIC)
                            && !type.getPackageName().contains(".internal"))
                .flatMap(type -> type.getCodeUnits().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(member -> member.getAllInvolvedRawTypes().stream())
                .map(type -> type.getName()))
        .contains("org.apache.spark.sql.Dataset")
        .noneMatch(name -> name.startsWith("dev.waferscreen.internal"));
  }

  @Test
  void kernelsModelsAndParsersKnowNoSpark() {
    noClasses()
        .that()
        .resideInAnyPackage(
            packages(
                List.of(
                    "core internal.text internal.message internal.die internal.program"
                        + " internal.kernel internal.numeric internal.stats internal.cutoff"
                        + " internal.model internal.table internal.pattern internal.report"
                        + " internal.simulate"
                        + " internal.metrics")))
        .or()
        .haveNameMatching(
            ".*\\.learn\\.(paper|weighted|joint|boost)\\.(?!\\w+Learner|BinnedTraining|PlaceSelection).*")
        .or()
        .resideInAnyPackage(
            "..outlier.fit", "..outlier.rule", "..outlier.budget", "..outlier.summary")
        .or()
        .haveNameMatching(
            ".*\\.stdf\\.(records\\..*|StdfReader|ResultReader|FileTests|WaferTracker)")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..")
        .check(CODE);
  }

  @Test
  void onlyThreeClassesReachIntoSparksPlanner() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.(ColumnarScans|DeterministicTables|DataSourcePlans)(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.spark.sql.execution..", "org.apache.spark.sql.catalyst.expressions..")
        .check(CODE);
  }
}
