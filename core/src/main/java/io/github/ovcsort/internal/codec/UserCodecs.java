package io.github.ovcsort.internal.codec;

import io.github.ovcsort.internal.codec.value.Access;
import io.github.ovcsort.internal.codec.value.ByReference;
import io.github.ovcsort.internal.codec.value.Refusal;
import io.github.ovcsort.internal.codec.value.TypeTable;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between the codecs that a user passed for particular types and the {@link Catalog}. Each of the user's applies
 * to the subtypes too, and the nearest one wins.
 */
record UserCodecs(Map<Class<?>, UserCodec> byClass, boolean keepsRefused) implements TypeTable.Chooser {
    @Override
    public boolean covers(Class<?> type) {
        return !byClass.isEmpty() && byClass.keySet().stream().anyMatch(given -> given.isAssignableFrom(type));
    }

    @Override
    public ValueCodec codecFor(Class<?> type, @Nullable Object first) {
        if (keepsRefused
                && type.getPackageName().equals("java.util.concurrent.atomic")
                && !type.isArray()
                && !covers(type)) {
            return ByReference.UNASKED;
        }
        try {
            return covers(type) ? usersCodecFor(type, first) : Catalog.codecFor(type);
        } catch (Refusal refusal) {
            if (keepsRefused) {
                return ByReference.UNASKED;
            }
            throw refusal;
        }
    }

    private ValueCodec usersCodecFor(Class<?> type, @Nullable Object first) {
        Class<?> given = nearestSupertype(type);
        UserCodec codec = Objects.requireNonNull(byClass.get(given));
        if (codec.equals(UserCodec.BY_REFERENCE)) {
            return ByReference.ASKED;
        }
        if (first == null || (given.equals(type) && !codec.hasStandIns())) {
            return codec.forOneSort(true);
        }
        Object stored = codec.encode(first);
        if (codec.hasStandIns() && given.isInstance(stored)) {
            throw new Refusal(
                    type, "has a stand-in that is a " + given.getTypeName() + " too, and so needs one itself");
        }
        Class<?> decoded = codec.decode(stored instanceof byte[] bytes ? bytes.clone() : stored)
                .getClass();
        // A codec for List is free to choose its kind of list, but one for Date may never have met a Timestamp.
        if (!Access.behindProxy(decoded).equals(Access.behindProxy(type))
                && !Modifier.isAbstract(given.getModifiers())) {
            throw new Refusal(
                    type, "comes back as a " + decoded.getTypeName() + " from the codec for " + given.getTypeName());
        }
        return codec.forOneSort(decoded.equals(type));
    }

    private Class<?> nearestSupertype(Class<?> type) {
        List<Class<?>> supertypes = byClass.keySet().stream()
                .filter(given -> given.isAssignableFrom(type))
                .toList();
        for (Class<?> candidate : supertypes) {
            if (supertypes.stream()
                    .allMatch(other -> other.isAssignableFrom(candidate)
                            || Objects.equals(byClass.get(other), byClass.get(candidate)))) {
                return candidate;
            }
        }
        List<String> names =
                supertypes.stream().map(Class::getTypeName).sorted().toList();
        throw new Refusal(type, "fits the codecs for " + String.join(" and ", names) + " equally well");
    }
}
