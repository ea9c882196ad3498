package io.github.ovcsort.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import io.github.ovcsort.ModuleRules;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayersTest extends ModuleRules {
    @Override
    protected List<String> publicTypes() {
        return List.of("Main");
    }

    @Test
    void theCommandWorksThroughThePublicApiAndBorrowsOnlyWording() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "io[.]github[.]ovcsort.*[.]internal[.](?!bytes[.](Wording.*|Sizes|TemporaryDirectory|Texts)$|io[.]IoErrors$).*")
                .check(MODULE);
    }

    @Test
    void onlyParsingKnowsOfPicocli() {
        noClasses()
                .that()
                .haveNameNotMatching(".*[.](Main|Flags|Failures)([$].*)?")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("picocli..")
                .check(MODULE);
    }

    @Test
    void ofCoresInternalsOnlyTheFrontIsUsed() {
        checkThatOnlyTheEnginesFrontIsUsed();
    }
}
