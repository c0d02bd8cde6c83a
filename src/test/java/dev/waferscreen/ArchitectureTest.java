package dev.waferscreen;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses CODE = new ClassFileImporter().importPath("target/classes");

  @ParameterizedTest
  @CsvSource({
    "core, cli job report ml io spark",
    "spark, cli job report ml io",
    "io, cli job report ml",
    "ml, cli job report io",
    "report, cli job ml io",
    "job, cli"
  })
  void packagesDependOneWay(String lower, String higher) {
    noClasses()
        .that()
        .resideInAPackage("dev.waferscreen." + lower + "..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            Stream.of(higher.split(" "))
                .map(name -> "dev.waferscreen." + name + "..")
                .toArray(String[]::new))
        .check(CODE);
  }

  @Test
  void thePackagesOfEachLayerHaveNoCycles() {
    slices().matching("dev.waferscreen.io.(*)..").should().beFreeOfCycles().check(CODE);
    slices().matching("dev.waferscreen.ml.(*)..").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void theCoreAndTheParsersKnowNoSpark() {
    noClasses()
        .that()
        .resideInAnyPackage("..waferscreen.core..", "..waferscreen.report..")
        .or()
        .haveNameMatching(".*\\.stdf\\.(StdfReader|Records|Measurements|Catalog|Runs)")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..")
        .check(CODE);
  }

  @Test
  void oneClassReachesIntoSparksPlanner() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.Scans(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.spark.sql.execution..", "org.apache.spark.sql.catalyst.expressions..")
        .check(CODE);
  }
}
