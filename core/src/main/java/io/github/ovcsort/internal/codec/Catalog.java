package io.github.ovcsort.internal.codec;

/** Finds the built-in codec of a class. */
final class Catalog {
    private static final ClassValue<ValueCodec> CODECS = new ClassValue<>() {
        @Override
        protected ValueCodec computeValue(Class<?> type) {
            for (Scalar scalar : Scalar.values()) {
                if (scalar.type == type) {
                    return scalar;
                }
            }
            if (type.isRecord()) {
                return new RecordCodec(type);
            }
            throw new Refusal(type, "has no built-in codec");
        }
    };

    private Catalog() {}

    static void prepare() {}

    static ValueCodec codecFor(Class<?> type) {
        return CODECS.get(type);
    }
}
