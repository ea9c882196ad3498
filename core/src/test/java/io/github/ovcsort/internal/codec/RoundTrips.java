package io.github.ovcsort.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.codec.object.FieldsCodec;
import java.util.Arrays;
import java.util.Map;

/** Passes elements through a codec as the engine does: among other bytes, in a buffer that is used again. */
final class RoundTrips {
    private RoundTrips() {}

    static <T> ElementCodec<T> builtIn() {
        return ElementCodec.builtIn(Map.of(), Long.MAX_VALUE);
    }

    static <T> T copy(T element) {
        return copy(builtIn(), element);
    }

    static <T> T copy(ElementCodec<T> codec, T element) {
        ByteSink sink = new ByteSink();
        sink.writeInt(-1);
        codec.encode(element, sink);
        int end = sink.size();
        assertThat(end).isGreaterThan(Integer.BYTES);
        sink.writeLong(-1);
        T copy = codec.decode(sink.array(), Integer.BYTES, end);
        Arrays.fill(sink.array(), (byte) 0x55);
        return copy;
    }

    static int encodedSize(Object element) {
        ByteSink sink = new ByteSink();
        builtIn().encode(element, sink);
        return sink.size();
    }

    /** Meets the element's classes often enough for them to get their method handles. */
    static void warmUp(Object element) {
        ElementCodec<Object> codec = builtIn();
        for (int i = 0; i <= FieldsCodec.USES_BEFORE_COMPILING; i++) {
            codec.encode(element, new ByteSink());
        }
    }

    static void assertComesBackEqual(Object element) {
        assertThat(copy(element)).isEqualTo(element).hasSameClassAs(element);
    }

    static void assertRefusedOnArrival(Object element, String... parts) {
        assertRefusedOnArrival(builtIn(), element, parts);
    }

    static void assertRefusedOnArrival(ElementCodec<Object> codec, Object element, String... parts) {
        assertThatThrownBy(() -> codec.encode(element, new ByteSink()))
                .isInstanceOf(UnsupportedTypeException.class)
                .hasMessageContainingAll(element.getClass().getTypeName(), "Codec.of(encoder, decoder)")
                .hasMessageContainingAll(parts);
    }
}
