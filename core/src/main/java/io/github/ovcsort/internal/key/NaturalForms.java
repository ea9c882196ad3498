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

    /** The form for exactly this class, or {@link KeyForm#NONE}. Only the family asked for is set up. */
    static KeyForm<?> of(Class<?> type) {
        if (type == String.class) {
            return TextForms.UTF_16;
        } else if (Enum.class.isAssignableFrom(type)) {
            return ofEnum(type.asSubclass(Enum.class));
        } else if (type == UUID.class) {
            return UUIDS;
        } else if (Date.class.isAssignableFrom(type)) {
            return TimeForms.ofDate(type.asSubclass(Date.class));
        } else if (type.getPackageName().equals("java.time")) {
            return TimeForms.of(type);
        }
        return NumberForms.of(type);
    }

    @SuppressWarnings("EnumOrdinal") // Enums compare by ordinal, and a key does not outlive its sort.
    private static <E extends Enum<?>> KeyForm<E> ofEnum(Class<E> type) {
        E[] constants = type.getEnumConstants();
        return OrderedLong.form(type, constant -> constant.ordinal(), ordinal -> constants[(int) ordinal]);
    }
}
