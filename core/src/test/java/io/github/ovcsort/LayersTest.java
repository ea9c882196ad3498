package io.github.ovcsort;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class LayersTest {
    private static final JavaClasses CORE = new ClassFileImporter().importPath("target/classes");

    @Test
    void packagesHaveNoCycles() {
        slices().matching("io.github.(**)").should().beFreeOfCycles().check(CORE);
    }

    @Test
    void belowKeysAndCodecsTheEngineSeesBytesOnly() {
        noClasses()
                .that()
                .resideInAnyPackage("..tree..", "..batch..", "..run..", "..spill..", "..index..", "..memory..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..internal.key..", "..internal.codec..", "..internal.engine..")
                .check(CORE);
    }

    @Test
    void onlyTheMetersNeedMicrometer() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..metrics..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.micrometer..", "io.github.ovcsort.metrics..")
                .check(CORE);
    }
}
