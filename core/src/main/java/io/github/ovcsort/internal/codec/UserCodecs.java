package io.github.ovcsort.internal.codec;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.lang.reflect.Modifier;

/** The codecs that a user passed for particular types. Each applies to the subtypes too, and the nearest one wins. */
final class UserCodecs {
    private final Map<Class<?>, UserCodec> byClass;

    UserCodecs(Map<Class<?>, UserCodec> byClass) {
        this.byClass = byClass;
    }

    boolean covers(Class<?> type) {
        for (Class<?> given : byClass.keySet()) {
            if (given.isAssignableFrom(type)) {
                return true;
            }
        }
        return false;
    }

    /** The codec for a class that is {@link #covers covered}, given the first value of that class. */
    ValueCodec codecFor(Object first) {
        Class<?> type = first.getClass();
        Class<?> given = byClass.containsKey(type) ? type : nearestSupertype(type);
        UserCodec codec = Objects.requireNonNull(byClass.get(given));
        // A codec for an abstract type is written with subtypes in mind. One for Date may never have met a Timestamp.
        if (!given.equals(type) && !Modifier.isAbstract(given.getModifiers())) {
            byte[] bytes = codec.toBytes(first);
            Class<?> decoded = codec.fromBytes(bytes, 0, bytes.length).getClass();
            if (!decoded.equals(type)) {
                throw new Refusal(
                        type, "comes back as a " + decoded.getTypeName() + " from the codec for " + given.getTypeName());
            }
        }
        return new Nested(codec);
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
        List<String> names = supertypes.stream().map(Class::getTypeName).sorted().toList();
        throw new Refusal(type, "fits the codecs for " + String.join(" and ", names) + " equally well");
    }

    private record Nested(UserCodec codec) implements ValueCodec {
        @Override
        public void write(Object value, ValueWriter out) {
            out.writeBytes(codec.toBytes(value));
        }

        @Override
        public Object read(ValueReader in) {
            int length = in.readCount();
            int from = in.source().skip(length);
            return codec.fromBytes(in.source().array(), from, from + length);
        }
    }
}
