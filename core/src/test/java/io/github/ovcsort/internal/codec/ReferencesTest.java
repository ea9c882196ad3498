package io.github.ovcsort.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.codec.value.References;
import java.io.StringReader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What an operator that passes instances on gets back from a spill. */
@SuppressWarnings({"ArrayRecordComponent", "UnnecessaryMethodReference"})
class ReferencesTest {
    private final ElementCodec<Object> codec = ElementCodec.forHeld(Map.of(), 1 << 20);
    private final ByteSink sink = new ByteSink();

    record Message(byte[] body, Object handle) {}

    /** Like a client's acknowledgement: plain state that it shares with its consumer, and something live. */
    static final class Offset {
        final Map<Integer, Long> uncommitted = new HashMap<>();
        final Object live;

        Offset(Object live) {
            this.live = live;
        }
    }

    static final class Envelope<V> {
        final Offset offset = new Offset(new AtomicBoolean());
        final V value;
        Envelope<?> reply;

        Envelope(V value) {
            this.value = value;
        }
    }

    record Doubling(int value) {
        Doubling {
            value *= 2;
        }
    }

    record Wrapping(Runnable action) {
        Wrapping {
            action = action::run;
        }
    }

    @SuppressWarnings("unchecked")
    private <T> T copy(T element) {
        sink.setSize(0);
        codec.encode(element, sink);
        return (T) codec.decode(sink.array(), 0, sink.size());
    }

    @Test
    void whatHasNoCodecStaysItselfWhileTheBodyBecomesBytes() {
        Runnable lambda = () -> {};
        List<Object> handles = List.of(
                lambda,
                new AtomicLong(),
                new AtomicReference<>("a"),
                new LongAdder(),
                new CompletableFuture<>(),
                new StringReader(""),
                new IllegalStateException(),
                new Offset(lambda),
                new Offset(new AtomicBoolean()));
        for (Object handle : handles) {
            Message message = new Message(new byte[20_000], handle);
            Message copy = copy(message);

            assertThat(copy.handle).isSameAs(handle);
            assertThat(copy.body).isNotSameAs(message.body).isEqualTo(message.body);
        }
    }

    @Test
    void aBeanWithMuchDataIsAMessageAndOnlyItsHandleStays() {
        Envelope<List<String>> envelope = new Envelope<>(List.of("x".repeat(20_000)));
        Envelope<?> copy = copy(List.of(envelope)).get(0);

        assertThat(copy).isNotSameAs(envelope);
        assertThat(copy.offset).isSameAs(envelope.offset);
        assertThat(codec.referenceBytes()).isEqualTo(References.BYTES_EACH);
    }

    @Test
    void anElementThatCannotBeCopiedStaysWholeAndCountsWhole() {
        Envelope<byte[]> cyclic = new Envelope<>(new byte[20_000]);
        cyclic.reply = new Envelope<>(cyclic);

        assertThat(copy(cyclic)).isSameAs(cyclic);
        assertThat(codec.referenceBytes()).isGreaterThan(20_000);
        for (Object element : List.of(new Doubling(1), new Wrapping(() -> {}))) {
            assertThat(copy(element)).isSameAs(element);
        }
    }

    @Test
    void anInstanceCountsOnceUntilItsLastRecordIsReleased() {
        AtomicLong shared = new AtomicLong();
        int[] ends = new int[100_000];
        for (int i = 0; i < ends.length; i++) {
            codec.encode(new Message(null, i % 100 == 0 ? new AtomicLong(i) : shared), sink);
            ends[i] = sink.size();
        }
        assertThat(codec.referenceBytes()).isEqualTo(1001L * References.BYTES_EACH);

        for (int i = 0; i < ends.length; i++) {
            Message message = (Message) codec.decode(sink.array(), i == 0 ? 0 : ends[i - 1], ends[i]);
            assertThat(((AtomicLong) message.handle).get()).isEqualTo(i % 100 == 0 ? i : 0);
            codec.release(sink.array(), ends[i]);
        }
        assertThat(codec.referenceBytes()).isZero();
    }

    @Test
    void weighingHoldsNothingAndTellsTheRecordsSize() {
        Message message = new Message(new byte[100], new AtomicLong());
        ByteSink scratch = new ByteSink();

        assertThat(codec.weigh(message, scratch)).isGreaterThan(100 + References.BYTES_EACH);
        assertThat(codec.referenceBytes()).isZero();
        copy(message);
        assertThat(scratch.size()).isEqualTo(sink.size());
    }

    @Test
    void valuesBeyondHalfTheBudgetAreRefusedWithTheRemedy() {
        assertThatThrownBy(() -> Stream.generate(AtomicLong::new).limit(6_000).forEach(this::copy))
                .isInstanceOf(SortException.class)
                .hasMessageContainingAll("5,462 values", "half of the 1 MiB budget", "Raise memory()");
    }
}
