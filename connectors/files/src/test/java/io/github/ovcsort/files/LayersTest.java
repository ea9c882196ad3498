package io.github.ovcsort.files;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import io.github.ovcsort.ModuleRules;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayersTest extends ModuleRules {
    @Override
    protected List<String> publicTypes() {
        return List.of(
                "Csv",
                "JsonLines",
                "Lines",
                "Rows",
                "Row",
                "BadRow",
                "FileJob",
                "FileSort",
                "FileGroup",
                "FileJoin",
                "Type",
                "FileDiff",
                "FileOptions",
                "FileFormat",
                "InvalidValues",
                "FileException");
    }

    @Test
    void bytesAreScannedBelowTablesAndKeys() {
        noClasses()
                .that()
                .resideInAnyPackage("..files.internal.io..", "..files.internal.scan..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..files.internal.table..", "..files.internal.key..")
                .check(MODULE);
    }

    /** The base is what the Kafka module shares with this one. */
    @Test
    void theBaseKnowsNothingOfTablesOrVerbs() {
        noClasses()
                .that()
                .haveNameMatching(".*[.]files[.]internal[.](io|scan|key|resume|bridge)[.].*")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(".*[.]files[.]internal[.](?!(io|scan|key|resume|bridge)[.]).*")
                .check(MODULE);
    }

    @Test
    void readingAndSortingRowsKnowNothingOfReactor() {
        noClasses()
                .that()
                .resideOutsideOfPackages(
                        "io.github.ovcsort.files",
                        "..files.internal.flow..",
                        "..files.internal.bind..",
                        "..files.internal.bridge..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("reactor..", "org.reactivestreams..", "..files.internal.flow..")
                .check(MODULE);
    }

    @Test
    void onlyBindingNeedsJackson() {
        noClasses()
                .that()
                .resideOutsideOfPackages("io.github.ovcsort.files", "..files.internal.bind..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("tools.jackson..", "com.fasterxml..")
                .check(MODULE);
    }

    @Test
    void ofCoresInternalsOnlyTheFrontIsUsed() {
        checkThatOnlyTheEnginesFrontIsUsed();
    }
}
