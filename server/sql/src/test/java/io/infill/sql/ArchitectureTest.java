package io.infill.sql;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass.Predicates;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.dependencies.SliceRule;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import io.infill.engine.Snapshot;
import io.infill.fill.run.Context;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static JavaClasses classesOf(String root) {
    return new ClassFileImporter()
        .withImportOption(new ImportOption.DoNotIncludeTests())
        .importPackages(root);
  }

  private static SliceRule noCycles() {
    return SlicesRuleDefinition.slices().matching("io.infill.(**)").should().beFreeOfCycles();
  }

  @Test
  void sqlHasNoCycles() {
    noCycles().check(classesOf("io.infill.sql"));
  }

  /**
   * Its released package holds both the front, which calls inward, and the types that all speak in.
   */
  @Test
  void theQueryCoreHasNoneButThroughItsPublicPackage() {
    noCycles()
        .ignoreDependency(
            Predicates.resideInAPackage("io.infill.fill"), DescribedPredicate.alwaysTrue())
        .check(classesOf("io.infill.fill"));
  }

  /** A plan is kept and shared, so it must hold nothing of one run. */
  @Test
  void noNodeOfAPlanHoldsAContextOrASnapshot() {
    ArchRuleDefinition.noFields()
        .that()
        .areDeclaredInClassesThat()
        .resideInAPackage("io.infill.fill.plan")
        .should()
        .haveRawType(Context.class)
        .orShould()
        .haveRawType(Snapshot.class)
        .check(classesOf("io.infill.fill.plan"));
  }
}
