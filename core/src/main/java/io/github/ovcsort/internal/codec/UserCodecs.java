package io.github.ovcsort.internal.codec;

import io.github.ovcsort.internal.codec.value.ValueWriter;

import io.github.ovcsort.internal.codec.value.ValueReader;

import io.github.ovcsort.internal.codec.value.ValueCodec;


import io.github.ovcsort.internal.codec.value.Refusal;

import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The codecs that a user passed for particular types. Each applies to the subtypes too, and the nearest one wins. */
public final class UserCodecs {
    private final Map<Class<?>, UserCodec> byClass;

    public UserCodecs(Map<Class<?>, UserCodec> byClass) {
        this.byClass = byClass;
    }

    public boolean covers(Class<?> type) {
        if (byClass.isEmpty()) {
            return false;
        }
        for (Class<?> given : byClass.keySet()) {
            if (given.isAssignableFrom(type)) {
                return true;
            }
        }
        return false;
    }

    /** The codec for a class that is {@link #covers covered}, given the first value of that class. */
    public ValueCodec codecFor(Object first) {
        Class<?> type = first.getClass();
        Class<?> given = byClass.containsKey(type) ? type : nearestSupertype(type);
        UserCodec codec = Objects.requireNonNull(byClass.get(given));
        if (given.equals(type)) {
            return new Nested(codec, true);
        }
        byte[] bytes = codec.toBytes(first);
        Class<?> decoded = codec.fromBytes(bytes, 0, bytes.length).getClass();
        // A codec for List is free to choose its kind of list, but one for Date may never have met a Timestamp.
        if (!decoded.equals(type) && !Modifier.isAbstract(given.getModifiers())) {
            throw new Refusal(
                    type, "comes back as a " + decoded.getTypeName() + " from the codec for " + given.getTypeName());
        }
        return new Nested(codec, decoded.equals(type));
    }

    /** The codec for reading values of a class that {@link #codecFor} has accepted elsewhere. */
    public ValueCodec readerFor(Class<?> type) {
        return new Nested(Objects.requireNonNull(byClass.get(nearestSupertype(type))), true);
    }

    private Class<?> nearestSupertype(Class<?> type) {
        List<Class<?>> supertypes = byClass.keySet().stream()
                .filter(given -> given.isAssignableFrom(type))
                .toList();
        for (Class<?> candidate : supertypes) {
            if (supertypes.stream().allMatch(other -> other.isAssignableFrom(candidate))) {
                return candidate;
            }
        }
        List<String> names =
                supertypes.stream().map(Class::getTypeName).sorted().toList();
        throw new Refusal(type, "fits the codecs for " + String.join(" and ", names) + " equally well");
    }

    private record Nested(UserCodec codec, boolean keepsClass) implements ValueCodec {
        @Override
        public void write(Object value, ValueWriter out) {
            out.writeBytes(codec.toBytes(value));
            if (!keepsClass) {
                out.askForRehearsal(); // The other class may not fit the field.
            }
        }

        @Override
        public Object read(ValueReader in) {
            int length = in.readCount();
            int from = in.source().skip(length);
            return codec.fromBytes(in.source().array(), from, from + length);
        }

        /** What becomes of these values is the user's affair, and a rehearsal would run the user's codec twice. */
        @Override
        public boolean isMutable() {
            return false;
        }
    }
}
