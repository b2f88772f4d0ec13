package io.infill.engine;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackageCyclesTest {
  /**
   * All packages speak in the public types, so a public type that makes or parses something must
   * call back in.
   */
  @ParameterizedTest
  @ValueSource(strings = {"io.infill.tsfile", "io.infill.engine"})
  void thereAreNoneButThroughThePublicFactories(String module) {
    slices()
        .matching("io.infill.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(
            belongToAnyOf(Database.class), resideInAnyPackage("..core", "..engine.io"))
        .ignoreDependency(belongToAnyOf(WriteBatch.class), resideInAPackage("..change"))
        .ignoreDependency(
            belongToAnyOf(FolderCheck.class), resideInAnyPackage("..check", "..engine.io"))
        .ignoreDependency(belongToAnyOf(Settings.class), resideInAPackage("..settings"))
        .ignoreDependency(
            belongToAnyOf(SeriesPath.class, PathPattern.class), resideInAPackage("..path"))
        .check(
            new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages(module));
  }
}
