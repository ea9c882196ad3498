package io.github.ovcsort.internal.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Finds the built-in codec of a class. */
final class Catalog {
    private static final String JSON_NODES = "tools.jackson.databind.node";

    private static final ClassValue<ValueCodec> USERS_CLASSES = new ClassValue<>() {
        @Override
        protected ValueCodec computeValue(Class<?> type) {
            try {
                return forUsersClass(type);
            } catch (LinkageError e) {
                throw new Refusal(
                        type, "needs a class that is missing or of another version: " + Refusal.describe(e), e);
            }
        }
    };

    private static volatile @Nullable List<CodecProvider> providers;

    private Catalog() {}

    static void prepare() {
        providers();
    }

    /** Threads that race here each load the same list, and none waits for another. */
    private static List<CodecProvider> providers() {
        List<CodecProvider> found = providers;
        if (found == null) {
            found = new ArrayList<>();
            for (CodecProvider provider : ServiceLoader.load(CodecProvider.class, Catalog.class.getClassLoader())) {
                found.add(provider);
            }
            providers = found;
        }
        return found;
    }

    /** Codecs of the JDK's classes are cheap to make. Kept on those classes, they would pin our class loader. */
    static ValueCodec codecFor(Class<?> type) {
        Scalar scalar = Scalar.of(type);
        if (scalar != null) {
            return scalar;
        }
        if (type.isArray()) {
            return ArrayCodecs.codecFor(type.getComponentType());
        }
        if (Enum.class.isAssignableFrom(type)) {
            return new EnumCodec(type);
        }
        return Access.isJdk(type) ? forJdkClass(type) : USERS_CLASSES.get(type);
    }

    private static ValueCodec forJdkClass(Class<?> type) {
        ValueCodec codec =
                type.getName().startsWith("java.time.") ? TimeCodecs.codecFor(type) : CollectionCodecs.codecFor(type);
        if (codec == null) {
            codec = MapCodecs.codecFor(type);
        }
        if (codec == null) {
            codec = JdkCodecs.codecFor(type);
        }
        if (codec == null) {
            throw new Refusal(type, "is a class of the JDK that has no built-in codec");
        }
        return codec;
    }

    private static ValueCodec forUsersClass(Class<?> type) {
        for (CodecProvider provider : providers()) {
            ValueCodec codec = provider.codecFor(type);
            if (codec != null) {
                return codec;
            }
        }
        if (type.isRecord()) {
            return new RecordCodec(type);
        }
        ValueCodec node = isOurJacksonsNode(type) ? JsonNodeCodecs.codecFor(type) : null;
        return node != null ? node : new BeanCodec(type);
    }

    /** Jackson is optional, and an application may have its own in a class loader that this library cannot see. */
    private static boolean isOurJacksonsNode(Class<?> type) {
        try {
            return type.getPackageName().equals(JSON_NODES)
                    && Class.forName(type.getName(), false, Catalog.class.getClassLoader())
                            .equals(type);
        } catch (ClassNotFoundException unseen) {
            return false;
        }
    }
}
