package io.github.ovcsort.internal.key;

import java.util.Date;
import java.util.UUID;

/** Chooses the byte form that orders a class exactly as its {@code compareTo} does. */
final class NaturalForms {
    private static final KeyForm<UUID> UUIDS = KeyForm.twoWay(
            UUID.class,
            (id, sink) -> {
                OrderedLong.write(id.getMostSignificantBits(), sink); // UUID compares its halves as signed numbers.
                OrderedLong.write(id.getLeastSignificantBits(), sink);
            },
            (source, end) -> new UUID(OrderedLong.read(source), OrderedLong.read(source)));

    private NaturalForms() {}

    /** The form for the exact class of {@code value}, or {@link KeyForm#NONE}. Only the family asked for is set up. */
    static KeyForm<?> of(Object value) {
        if (value instanceof String) {
            return TextForms.UTF_16;
        } else if (value instanceof Enum<?> constant) {
            return ofEnum(constant.getDeclaringClass());
        } else if (value instanceof UUID) {
            return UUIDS;
        } else if (value instanceof Date) {
            return TimeForms.ofDate(value.getClass().asSubclass(Date.class));
        } else if (value.getClass().getPackageName().equals("java.time")) {
            return TimeForms.of(value.getClass());
        }
        return NumberForms.of(value.getClass());
    }

    @SuppressWarnings("EnumOrdinal") // Enums compare by ordinal, and a key does not outlive its sort.
    private static <E extends Enum<?>> KeyForm<E> ofEnum(Class<E> type) {
        E[] constants = type.getEnumConstants();
        return OrderedLong.form(type, constant -> constant.ordinal(), ordinal -> constants[(int) ordinal]);
    }
}
