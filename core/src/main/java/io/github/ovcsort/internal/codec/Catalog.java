package io.github.ovcsort.internal.codec;

import io.github.ovcsort.internal.codec.jdk.ArrayCodecs;
import io.github.ovcsort.internal.codec.jdk.JdkCodecs;
import io.github.ovcsort.internal.codec.library.Libraries;
import io.github.ovcsort.internal.codec.object.BeanCodec;
import io.github.ovcsort.internal.codec.object.RecordCodec;
import io.github.ovcsort.internal.codec.value.Access;
import io.github.ovcsort.internal.codec.value.Refusal;
import io.github.ovcsort.internal.codec.value.Scalars;
import io.github.ovcsort.internal.codec.value.TypeTable;
import io.github.ovcsort.internal.codec.value.ValueCodec;

/** Finds the built-in codec of a class. */
final class Catalog {
    private static final ClassValue<ValueCodec> USERS_CLASSES = Access.perClass(Catalog::forUsersClass);

    private Catalog() {}

    /** Codecs of the JDK's classes are cheap to make. Kept on those classes, they would pin our class loader. */
    static ValueCodec codecFor(Class<?> type) {
        TypeTable.Entry scalar = Scalars.of(type);
        if (scalar != null) {
            return scalar.codec();
        }
        if (type.isArray()) {
            return ArrayCodecs.codecFor(type.getComponentType());
        }
        return Access.isJdk(type) || Enum.class.isAssignableFrom(type)
                ? JdkCodecs.codecFor(type)
                : USERS_CLASSES.get(type);
    }

    private static ValueCodec forUsersClass(Class<?> type) {
        try {
            ValueCodec codec = Libraries.codecFor(type);
            return codec != null ? codec : type.isRecord() ? RecordCodec.of(type) : new BeanCodec(type);
        } catch (LinkageError e) {
            throw new Refusal(type, "needs a class that is missing or of another version: " + Refusal.describe(e), e);
        }
    }
}
