package io.haulbed.controller;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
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
          .importPackages("io.haulbed.controller");

  @Test
  void packagesHaveNoCycles() {
    slices().matching("io.haulbed.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void dependsOnNoModuleButOpenflow() {
    noClasses()
        .should()
        .dependOnClassesThat(
            resideInAPackage("io.haulbed..")
                .and(resideOutsideOfPackages("io.haulbed.controller..", "io.haulbed.openflow..")))
        .check(CLASSES);
  }

  @Test
  void onlyTheRegistryKnowsTheModes() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..controller.mode..")
        .and()
        .doNotBelongToAnyOf(Modes.class)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..controller.mode..")
        .check(CLASSES);
  }

  @Test
  void theControllersAboveAreasSeeNoLinkAndNoTransportNode() {
    noClasses()
        .that()
        .resideInAPackage("..controller.slices..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "..controller.view..",
            "..controller.tunnels..",
            "..controller.core..",
            "..controller.switches..")
        .check(CLASSES);
  }

  @Test
  void theViewSendsNothing() {
    noClasses()
        .that()
        .resideInAPackage("..controller.view..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.haulbed.openflow..", "..controller.switches..", "io.netty..")
        .check(CLASSES);
  }
}
