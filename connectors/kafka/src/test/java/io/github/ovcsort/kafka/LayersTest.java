package io.github.ovcsort.kafka;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import io.github.ovcsort.ModuleRules;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayersTest extends ModuleRules {
    @Override
    protected List<String> publicTypes() {
        return List.of(
                "TopicSnapshot", "TopicExport", "ReadListener", "ExportManifest", "OffsetRange", "TopicException");
    }

    @Test
    void onlyThePublicClassesKnowOfReactor() {
        noClasses()
                .that()
                .resideInAnyPackage("..kafka.internal..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("reactor..", "org.reactivestreams..")
                .check(MODULE);
    }

    @Test
    void theFormatsOweNothingToKafkasClient() {
        noClasses()
                .that()
                .haveNameMatching(".*[.](ExportManifest|LineFormat|(manifest|publish)[.]\\w+)")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.kafka..")
                .check(MODULE);
    }

    @Test
    void ofCoresInternalsOnlyTheFrontIsUsed() {
        checkThatOnlyTheEnginesFrontIsUsed();
    }

    @Test
    void ofTheFilesModulesInternalsOnlyTheBaseIsUsed() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching(".*[.]files[.]internal[.](?!(io|scan|key|resume|bridge)[.]).*")
                .check(MODULE);
    }
}
