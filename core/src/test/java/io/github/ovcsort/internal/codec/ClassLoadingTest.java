package io.github.ovcsort.internal.codec;

import static io.github.ovcsort.internal.codec.RoundTrips.assertComesBackEqual;
import static io.github.ovcsort.internal.codec.RoundTrips.assertRefusedOnArrival;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.internal.bytes.ByteSink;
import java.lang.module.Configuration;
import java.lang.module.ModuleFinder;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.spi.ToolProvider;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClassLoadingTest {
    @TempDir
    static Path directory;

    private static ClassLoader shop;

    /** Compiles a module with one package that is only exported and one that is open, and loads it in a layer. */
    @BeforeAll
    static void loadModule() throws Exception {
        Map<String, String> sources = Map.of(
                "module-info", "module shop { exports shop.closed; opens shop.open; }",
                "Order", "package shop.closed; public record Order(int id) { public Order() { this(1); } }",
                "Cart", "package shop.closed; public class Cart { private int size; }",
                "Item", "package shop.open; public record Item(int id) { public Item() { this(1); } }",
                "Gone", "package shop.open; public class Gone {}",
                "Orphan", "package shop.open; public class Orphan { Gone parent; }",
                "Wide", recordOfLongs("Wide", 120),
                "Widest", recordOfLongs("Widest", 126));
        Path classes = directory.resolve("classes");
        List<String> arguments = new ArrayList<>(List.of("-d", classes.toString()));
        for (Map.Entry<String, String> source : sources.entrySet()) {
            Path file = directory.resolve(source.getKey() + ".java");
            arguments.add(Files.writeString(file, source.getValue()).toString());
        }
        ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
        assertThat(javac.run(System.out, System.err, arguments.toArray(String[]::new)))
                .isZero();
        Files.delete(classes.resolve("shop/open/Gone.class"));
        Configuration configuration =
                ModuleLayer.boot().configuration().resolve(ModuleFinder.of(classes), ModuleFinder.of(), Set.of("shop"));
        shop = ModuleLayer.boot()
                .defineModulesWithOneLoader(configuration, ClassLoader.getSystemClassLoader())
                .findLoader("shop");
    }

    private static String recordOfLongs(String name, int fields) {
        return "package shop.open; public record %s(%s) { public %1$s() { this(%s); } }"
                .formatted(
                        name,
                        IntStream.range(0, fields).mapToObj(i -> "long f" + i).collect(joining(",")),
                        IntStream.range(0, fields).mapToObj(Integer::toString).collect(joining(",")));
    }

    private static Object create(String name) throws ReflectiveOperationException {
        return shop.loadClass(name).getConstructor().newInstance();
    }

    @Test
    void aClassInAnOpenPackageOfAModuleComesBack() throws Exception {
        assertComesBackEqual(create("shop.open.Item"));
        RoundTrips.warmUp(create("shop.open.Item"));
        assertComesBackEqual(create("shop.open.Item"));
    }

    @Test
    void aClosedPackageIsRefusedWithTheOpensThatIsMissing() throws Exception {
        for (String name : List.of("shop.closed.Order", "shop.closed.Cart")) {
            assertRefusedOnArrival(
                    create(name), "\"opens shop.closed;\" to module shop", "--add-opens shop/shop.closed=ALL-UNNAMED");
        }
    }

    @Test
    void aBeanWithAFieldOfAMissingClassIsRefusedWithThatClass() throws Exception {
        assertRefusedOnArrival(create("shop.open.Orphan"), "missing or of another version", "shop/open/Gone");
    }

    @Test
    void recordsAsWideAsHandlesAllowAndWiderComeBack() throws Exception {
        for (String name : List.of("shop.open.Wide", "shop.open.Widest")) {
            RoundTrips.warmUp(create(name));
            assertComesBackEqual(create(name));
        }
    }

    private static final class Bean {
        private final List<String> names;

        Bean(List<String> names) {
            this.names = names;
        }
    }

    @Test
    void beansNeedNoJackson() throws Exception {
        URL core = ElementCodec.class.getProtectionDomain().getCodeSource().getLocation();
        try (URLClassLoader alone = new URLClassLoader(new URL[] {core}, ClassLoader.getPlatformClassLoader())) {
            Class<?> codecs = alone.loadClass(ElementCodec.class.getName());
            Class<?> sinks = alone.loadClass(ByteSink.class.getName());
            Object codec = codecs.getMethod("builtIn", Map.class, long.class).invoke(null, Map.of(), 0);
            Object sink = sinks.getConstructor().newInstance();

            codecs.getMethod("encode", Object.class, sinks).invoke(codec, new Bean(List.of("a")), sink);
            Object copy = codecs.getMethod("decode", byte[].class, int.class, int.class)
                    .invoke(
                            codec,
                            sinks.getMethod("array").invoke(sink),
                            0,
                            sinks.getMethod("size").invoke(sink));

            assertThat(((Bean) copy).names).containsExactly("a");
            assertThatThrownBy(() -> alone.loadClass("tools.jackson.databind.JsonNode"))
                    .isInstanceOf(ClassNotFoundException.class);
        }
    }
}
