package io.github.ovcsort.internal.codec;

import io.github.ovcsort.internal.codec.value.Vocabulary;



import io.github.ovcsort.internal.bytes.ByteSink;
import java.util.List;

/** A user's codec for whole elements. A zero byte goes first, since the user's bytes may be none. */
final class ReplacingCodec<T> implements ElementCodec<T> {
    private final UserCodec codec;

    ReplacingCodec(UserCodec codec) {
        this.codec = codec;
    }

    @Override
    public void encode(T element, ByteSink sink) {
        byte[] bytes = codec.toBytes(element);
        sink.writeByte(0);
        sink.write(bytes, 0, bytes.length);
    }

    @Override
    @SuppressWarnings("unchecked") // The user passed a Codec<T>.
    public T decode(byte[] bytes, int from, int to) {
        return (T) codec.fromBytes(bytes, from + 1, to);
    }

    @Override
    public boolean replaces(Class<?> type) {
        return true;
    }

    @Override
    public Vocabulary vocabulary() {
        return new Vocabulary(List.of(), List.of());
    }

    @Override
    public ElementCodec<T> decoderFor(Vocabulary vocabulary) {
        return this;
    }
}
