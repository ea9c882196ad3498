package io.github.ovcsort;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.memory.Pool;
import io.github.ovcsort.internal.run.Page;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class ModuleRulesTest {
    interface Leaky extends Supplier<Pool> {
        List<? extends SortConfig> settings(SortOptions fine);

        void take(Page[] pages, ModuleRulesTest packagePrivate);
    }

    @Test
    void aLeakIsFoundInASupertypeAWildcardAnArrayAndAParameter() {
        String leaky = Leaky.class.getName();

        assertThat(ModuleRules.leaksOf(new ClassFileImporter().importClass(Leaky.class)))
                .containsExactlyInAnyOrder(
                        leaky + " shows Pool",
                        leaky + ".settings shows SortConfig",
                        leaky + ".take shows Page",
                        leaky + ".take shows ModuleRulesTest");
    }
}
