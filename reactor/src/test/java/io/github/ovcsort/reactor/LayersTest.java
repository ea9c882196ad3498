package io.github.ovcsort.reactor;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import io.github.ovcsort.ModuleRules;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayersTest extends ModuleRules {
    @Override
    protected List<String> publicTypes() {
        return List.of(
                "OvcSort",
                "SortedStore",
                "SortedFlux",
                "Joined",
                "JoinType",
                "GroupBy",
                "Change",
                "Kind",
                "ReorderByTime",
                "DistinctWithin");
    }

    @Test
    void theOperatorsLeaveRunsAndSpillFilesToTheEngine() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "..internal.batch..",
                        "..internal.index..",
                        "..internal.run..",
                        "..internal.spill..",
                        "java.nio.file..",
                        "java.nio.channels..")
                .check(MODULE);
    }
}
