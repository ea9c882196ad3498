package io.github.ovcsort;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import java.util.List;
import org.junit.jupiter.api.Test;

class LayersTest extends ModuleRules {
    @Override
    protected List<String> publicTypes() {
        return List.of(
                "Codec",
                "Encoder",
                "Decoder",
                "ExternalSort",
                "Keep",
                "KeyType",
                "MemoryPool",
                "SortKey",
                "SortOptions",
                "SortPlan",
                "SortStats",
                "SpillQuota",
                "Outcome",
                "OutOfOrderException",
                "PoolExhaustedException",
                "RecordTooLargeException",
                "SortException",
                "SpillException",
                "UnsupportedTypeException",
                "MemoryPoolMetrics",
                "SortMetrics");
    }

    @Test
    void belowKeysAndCodecsTheEngineSeesBytesOnly() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "..records..",
                        "..tree..",
                        "..batch..",
                        "..run..",
                        "..slice..",
                        "..spill..",
                        "..index..",
                        "..memory..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "..internal.key..", "..internal.codec..", "..internal.element..", "..internal.sorter..")
                .check(MODULE);
    }

    @Test
    void theSorterKnowsNoElements() {
        noClasses()
                .that()
                .resideInAnyPackage("..sorter..", "..intake..", "..forming..", "..merging..", "..checkpoint..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..internal.key..", "..internal.codec..", "..internal.element..")
                .check(MODULE);
    }

    @Test
    void onlyTheMetersNeedMicrometer() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..metrics..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.micrometer..", "io.github.ovcsort.metrics..")
                .check(MODULE);
    }
}
