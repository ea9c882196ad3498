package io.github.ovcsort.reactor.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.codec.ElementCodec;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import reactor.util.function.Tuples;

class TupleCodecsTest {
    private final ElementCodec<Object> codec = ElementCodec.builtIn(Map.of(), Long.MAX_VALUE);

    private record Box(Object content) {}

    @Test
    void tuplesOfEverySizeComeBackEqual() {
        Object[] items = {1L, "b", new Box(Tuples.of(1, 2)), List.of(4), 5.0, 'f', (short) 7, true};
        for (int size = 2; size <= items.length; size++) {
            Object tuple = Tuples.fromArray(Arrays.copyOf(items, size));
            ByteSink sink = new ByteSink();

            codec.encode(tuple, sink);

            assertThat(codec.decode(sink.array(), 0, sink.size()))
                    .isEqualTo(tuple)
                    .hasSameClassAs(tuple);
        }
    }

    @Test
    void aRefusalNamesThePlaceInTheTuple() {
        assertThatThrownBy(() -> codec.encode(Tuples.of(1, Thread.currentThread()), new ByteSink()))
                .isInstanceOf(UnsupportedTypeException.class)
                .hasMessageContaining("in field t2, java.lang.Thread");
    }
}
