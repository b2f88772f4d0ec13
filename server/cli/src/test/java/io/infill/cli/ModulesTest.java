package io.infill.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.infill.http.HttpServer;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** How the modules of the server may depend on each other. */
class ModulesTest {
  private static final String CLI = "io.infill.cli";
  private static final Map<String, ModuleDescriptor> MODULES = new HashMap<>();
  private static JavaClasses server;

  @BeforeAll
  static void read() {
    server =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(
                "io.infill.files", "io.infill.service", "io.infill.rpc", "io.infill.http", CLI);
    for (ModuleReference module : Surface.modules()) {
      MODULES.put(module.descriptor().name(), module.descriptor());
    }
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("io.infill.(**)").should().beFreeOfCycles().check(server);
  }

  @Test
  void onlyThePublicFrontOfHttpKnowsTheThriftModule() {
    noClasses()
        .that()
        .resideInAPackage("io.infill.http..")
        .and()
        .doNotBelongToAnyOf(HttpServer.class)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.infill.rpc..")
        .check(server);
  }

  /** It is no module, as Parquet cannot stand on a module path, so no compiler checks this. */
  @Test
  void theCommandLineUsesOnlyWhatIsExportedToIt() {
    Set<String> exported =
        MODULES.values().stream()
            .flatMap(module -> module.exports().stream())
            .filter(export -> !export.isQualified() || export.targets().contains(CLI))
            .map(ModuleDescriptor.Exports::source)
            .collect(Collectors.toSet());
    Set<String> used =
        server.stream()
            .filter(type -> type.getPackageName().startsWith(CLI))
            .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
            .map(use -> use.getTargetClass().getBaseComponentType())
            .map(JavaClass::getPackageName)
            .filter(name -> name.startsWith("io.infill.") && !name.startsWith(CLI))
            .collect(Collectors.toSet());
    assertThat(used).contains("io.infill.engine").isSubsetOf(exported);
  }

  @Test
  void anEmbeddingServiceNeedsNoLibraryOfThePortsOrOfFiles() {
    Set<String> needed = new HashSet<>();
    Deque<String> waiting = new ArrayDeque<>(Set.of("io.infill.sql"));
    while (!waiting.isEmpty()) {
      String name = waiting.remove();
      if (needed.add(name) && name.startsWith("io.infill.")) {
        MODULES.get(name).requires().forEach(other -> waiting.add(other.name()));
      }
    }
    assertThat(needed)
        .filteredOn(name -> !name.startsWith("io.infill.") && !name.startsWith("java."))
        .containsExactlyInAnyOrder(
            "com.github.benmanes.caffeine",
            "org.antlr.antlr4.runtime",
            "org.jspecify",
            "org.lz4.java");
  }
}
