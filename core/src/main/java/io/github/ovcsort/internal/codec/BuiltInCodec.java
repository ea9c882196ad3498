package io.github.ovcsort.internal.codec;

import io.github.ovcsort.internal.codec.value.Vocabulary;

import io.github.ovcsort.internal.codec.value.ValueWriter;

import io.github.ovcsort.internal.codec.value.ValueReader;



import io.github.ovcsort.internal.codec.value.TypeTable;

import io.github.ovcsort.internal.codec.value.RoundTripCheck;

import io.github.ovcsort.internal.codec.value.Refusal;


import io.github.ovcsort.internal.bytes.ByteSink;
import java.util.Map;

/** The codec that needs no setting up. {@link ValueWriter} gives the format. */
final class BuiltInCodec<T> implements ElementCodec<T> {
    private final UserCodecs userCodecs;
    private final TypeTable types;

    BuiltInCodec(Map<Class<?>, UserCodec> byClass) {
        userCodecs = new UserCodecs(byClass);
        types = new TypeTable(userCodecs);
    }

    private BuiltInCodec(UserCodecs userCodecs, Vocabulary vocabulary) {
        this.userCodecs = userCodecs;
        this.types = new TypeTable(userCodecs, vocabulary);
    }

    @Override
    public void encode(T element, ByteSink sink) {
        try {
            int start = sink.size();
            if (ValueWriter.writeElement(element, types, sink)) {
                RoundTripCheck.run(types, sink.array(), start, sink.size());
            }
        } catch (Refusal refusal) {
            throw refusal.forElement(element.getClass());
        }
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"}) // What was encoded was a T.
    public T decode(byte[] bytes, int from, int to) {
        try {
            return (T) new ValueReader(types, bytes, from).read();
        } catch (Refusal refusal) {
            throw refusal.forElement(new ValueReader(types, bytes, from).readType());
        }
    }

    @Override
    public boolean replaces(Class<?> type) {
        return userCodecs.covers(type);
    }

    @Override
    public Vocabulary vocabulary() {
        return types.vocabulary();
    }

    @Override
    public ElementCodec<T> decoderFor(Vocabulary vocabulary) {
        return new BuiltInCodec<>(userCodecs, vocabulary);
    }
}
