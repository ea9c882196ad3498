package io.github.ovcsort.internal.codec.library;

import io.github.ovcsort.internal.codec.value.ValueCodec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the codecs for other libraries' classes. None of those libraries is required, so each one's provider is known
 * by name, and loaded when a value from its package is first met. Nothing searches the class path.
 */
public final class Libraries {
    private static final String HERE = "io.github.ovcsort.internal.codec.library.";

    private record Library(String prefix, String provider) {}

    private static final List<Library> ALL = List.of(
            new Library("tools.jackson.databind.node.", HERE + "JsonNodeCodecs"),
            new Library("org.apache.avro.", HERE + "AvroCodecs"),
            new Library("com.google.protobuf.", HERE + "ProtobufCodecs"),
            new Library("org.springframework.util.", HERE + "SpringCodecs"),
            new Library("org.springframework.messaging.", HERE + "SpringCodecs"),
            new Library("com.google.common.collect.", HERE + "GuavaCodecs"),
            new Library("com.google.gson.", HERE + "GsonCodecs"),
            new Library("kotlin.", HERE + "KotlinCodecs"),
            new Library("reactor.util.function.", "io.github.ovcsort.reactor.internal.TupleCodecs"),
            new Library("org.apache.kafka.", "io.github.ovcsort.kafka.internal.client.ConsumerRecordCodecs"));

    private Libraries() {}

    public static boolean hasPackageOf(Class<?> type) {
        return ALL.stream().anyMatch(library -> type.getName().startsWith(library.prefix));
    }

    /** The codec for a class that is, or extends, one of a known library's; or null to copy it like any other. */
    public static @Nullable ValueCodec codecFor(Class<?> type) {
        for (Class<?> ancestor = type; ancestor != null; ancestor = ancestor.getSuperclass()) {
            for (Library library : ALL) {
                if (ancestor.getName().startsWith(library.prefix)) {
                    CodecProvider provider = providerFor(ancestor, library);
                    return provider == null ? null : provider.codecFor(type);
                }
            }
        }
        return null;
    }

    /** Null if the provider's module is absent, or if the application has the library in a class loader of its own. */
    private static @Nullable CodecProvider providerFor(Class<?> theirs, Library library) {
        ClassLoader loader = Libraries.class.getClassLoader();
        try {
            if (!Class.forName(theirs.getName(), false, loader).equals(theirs)) {
                return null;
            }
            Libraries.class.getModule().addReads(theirs.getModule());
            return Class.forName(library.provider, true, loader)
                    .asSubclass(CodecProvider.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ClassNotFoundException unseen) {
            return null;
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(library.provider + " cannot be made.", e);
        }
    }
}
