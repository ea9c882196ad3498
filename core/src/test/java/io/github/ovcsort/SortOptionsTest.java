package io.github.ovcsort;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.module.Configuration;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SortOptionsTest {
    private static final String CORE = "io.github.ovcsort";

    @Test
    void aCodecForAPrimitiveTypeIsRefused() {
        Codec<Long> codec = Codec.of(value -> new byte[0], bytes -> 0L);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> SortOptions.defaults().codec(long.class, codec))
                .withMessageStartingWith("An option for long would never be used");
    }

    @Test
    void compressionWithoutLz4OnTheModulePathNamesTheModuleToRequire() throws Exception {
        Class<?> options = coreAsAModule().loadClass(SortOptions.class.getName());
        Object defaults = options.getMethod("defaults").invoke(null);

        assertThatThrownBy(() -> options.getMethod("compressed", boolean.class).invoke(defaults, true))
                .cause()
                .hasMessageContaining("at.yawk.lz4:lz4-java and \"requires org.lz4.java;\"");
    }

    private static ClassLoader coreAsAModule() throws Exception {
        Path classes = Path.of(SortOptions.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        ModuleLayer boot = ModuleLayer.boot();
        Configuration modules = boot.configuration().resolve(ModuleFinder.of(classes), ModuleFinder.of(), Set.of(CORE));
        return boot.defineModulesWithOneLoader(modules, ClassLoader.getPlatformClassLoader())
                .findLoader(CORE);
    }
}
