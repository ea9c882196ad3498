package io.github.ovcsort.internal.codec;

import io.github.ovcsort.internal.codec.value.ValueCodec;

import io.github.ovcsort.internal.codec.jdk.TimeCodecs;

import io.github.ovcsort.internal.codec.value.Scalar;

import io.github.ovcsort.internal.codec.value.Refusal;

import io.github.ovcsort.internal.codec.object.RecordCodec;

import io.github.ovcsort.internal.codec.jdk.MapCodecs;

import io.github.ovcsort.internal.codec.library.Libraries;

import io.github.ovcsort.internal.codec.jdk.JdkCodecs;

import io.github.ovcsort.internal.codec.jdk.EnumCodec;

import io.github.ovcsort.internal.codec.jdk.CollectionCodecs;

import io.github.ovcsort.internal.codec.object.BeanCodec;

import io.github.ovcsort.internal.codec.jdk.ArrayCodecs;

import io.github.ovcsort.internal.codec.value.Access;

/** Finds the built-in codec of a class. */
public final class Catalog {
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

    private Catalog() {}

    /** Codecs of the JDK's classes are cheap to make. Kept on those classes, they would pin our class loader. */
    public static ValueCodec codecFor(Class<?> type) {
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
        ValueCodec codec = Libraries.codecFor(type);
        if (codec != null) {
            return codec;
        }
        return type.isRecord() ? new RecordCodec(type) : new BeanCodec(type);
    }
}
