package io.infill.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import io.infill.engine.Database;
import io.infill.fill.Query;
import java.lang.module.ModuleDescriptor.Exports;
import java.lang.module.ModuleFinder;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Spark's own jars are no modules, so the compiler cannot hold us to the exports. */
class BoundariesTest {
  private static final String SPARK = "io.infill.spark";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importUrl(InfillSource.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void usesOnlyThePublicApiAndWhatIsExportedToIt() throws URISyntaxException {
    Set<String> open = new HashSet<>();
    for (Class<?> member : Set.of(Database.class, Query.class)) {
      Path module = Path.of(member.getProtectionDomain().getCodeSource().getLocation().toURI());
      for (Exports each :
          ModuleFinder.of(module).findAll().iterator().next().descriptor().exports()) {
        if (!each.isQualified() || each.targets().contains(SPARK)) {
          open.add(each.source());
        }
      }
    }
    Set<String> used = new HashSet<>();
    for (JavaClass type : CLASSES) {
      for (Dependency use : type.getDirectDependenciesFromSelf()) {
        String target = use.getTargetClass().getBaseComponentType().getPackageName();
        if (target.startsWith("io.infill.") && !target.startsWith(SPARK)) {
          assertThat(open).as(use.getDescription()).contains(target);
          used.add(target);
        }
      }
    }
    assertThat(used).contains("io.infill.engine.detached");
  }

  @Test
  void packagesHaveNoCycles() {
    SlicesRuleDefinition.slices()
        .matching("io.infill.(**)")
        .should()
        .beFreeOfCycles()
        .check(CLASSES);
  }
}
