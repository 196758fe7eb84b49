package io.haulbed.orchestrator;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.haulbed");

  @Test
  void packagesHaveNoCycles() {
    slices().matching("io.haulbed.orchestrator.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void readingAndPlanningNeverTouchALab() {
    noClasses()
        .that()
        .resideInAnyPackage("..scenario..", "..reader..", "..plan..", "..results..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..lab..", "..run..", "..traffic..")
        .check(CLASSES);
  }

  @Test
  void whatRunsALabKnowsNothingOfTheControllersInside() {
    noClasses()
        .that()
        .resideInAnyPackage("..orchestrator.lab..", "..orchestrator.run..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.haulbed.controller..")
        .check(CLASSES);
  }

  @Test
  void onlyTheLabCallsNativeCode() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..lab..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.sun.jna..")
        .check(CLASSES);
  }
}
