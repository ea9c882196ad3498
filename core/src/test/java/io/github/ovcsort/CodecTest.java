package io.github.ovcsort;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.codec.ElementCodec;
import io.github.ovcsort.internal.codec.UserCodec;
import java.io.IOException;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

@SuppressWarnings({"JavaUtilDate", "JdkObsolete"})
class CodecTest {
    private static final UserCodec PATTERNS = Codecs.adapt(Codec.<Pattern>of(
            pattern -> pattern.pattern().getBytes(UTF_8), bytes -> Pattern.compile(new String(bytes, UTF_8))));

    private record Box<T>(T content) {}

    private static UserCodec always(Object decoded) {
        return Codecs.adapt(Codec.of(value -> new byte[0], bytes -> decoded));
    }

    private static Object copy(ElementCodec<Object> codec, Object element) {
        ByteSink sink = new ByteSink();
        sink.writeByte(7);
        codec.encode(element, sink);
        assertThat(sink.size()).isGreaterThan(1);
        Object copy = codec.decode(sink.array(), 1, sink.size());
        Arrays.fill(sink.array(), (byte) 0x55);
        return copy;
    }

    private static List<ElementCodec<Object>> inBothPlaces(Codec<byte[]> codec) {
        UserCodec adapted = Codecs.adapt(codec);
        return List.of(ElementCodec.of(adapted), ElementCodec.builtIn(Map.of(byte[].class, adapted), Long.MAX_VALUE));
    }

    @Test
    void aDecoderGetsExactlyTheEncodedBytesAndMayKeepThem() {
        for (ElementCodec<Object> codec : inBothPlaces(Codec.of(bytes -> bytes, bytes -> bytes))) {
            assertThat(copy(codec, new byte[] {1, 2})).isEqualTo(new byte[] {1, 2});
            assertThat(copy(codec, new byte[0])).isEqualTo(new byte[0]);
        }
    }

    @Test
    void anUncheckedExceptionArrivesAsItIs() {
        RuntimeException failure = new IllegalStateException();
        for (ElementCodec<Object> codec : inBothPlaces(Codec.of(bytes -> bytes, bytes -> {
            throw failure;
        }))) {
            assertThatThrownBy(() -> copy(codec, new byte[1])).isSameAs(failure);
        }
    }

    @Test
    void aCheckedExceptionIsTheCauseOfASortException() {
        IOException failure = new IOException("torn");
        for (ElementCodec<Object> codec : inBothPlaces(Codec.of(
                bytes -> {
                    throw failure;
                },
                bytes -> bytes))) {
            assertThatThrownBy(() -> copy(codec, new byte[1]))
                    .isExactlyInstanceOf(SortException.class)
                    .hasMessageContainingAll("encode a byte[]", "torn")
                    .cause()
                    .isSameAs(failure);
        }
    }

    @Test
    void aFunctionThatReturnsNullIsNamed() {
        assertThatThrownBy(() -> copy(ElementCodec.of(Codecs.adapt(Codec.of(value -> null, bytes -> ""))), ""))
                .hasMessageContaining("encoder returned null");
        assertThatThrownBy(() -> copy(ElementCodec.of(always(null)), "")).hasMessageContaining("decoder returned null");
    }

    @Test
    void aCodecForOneClassAppliesAtAnyDepth() {
        ElementCodec<Object> codec = ElementCodec.builtIn(Map.of(Pattern.class, PATTERNS), Long.MAX_VALUE);
        Object element = new Box<>(Map.of("k", Arrays.asList(null, Optional.of(Pattern.compile("a+")))));

        assertThat(copy(codec, element)).hasToString(element.toString());
        assertThat(codec.replaces(Pattern.class)).isTrue();
        assertThat(codec.replaces(Box.class)).isFalse();
    }

    @Test
    void aCodecTakesThePlaceOfABuiltInOneForOneSortOnly() {
        record Name(String text, Long count) {}
        ElementCodec<Object> replaced =
                ElementCodec.builtIn(Map.of(String.class, always("replaced"), Long.class, always(9L)), Long.MAX_VALUE);
        for (int i = 0; i < 25_000; i++) {
            assertThat(copy(replaced, new Name("a", 1L))).isEqualTo(new Name("replaced", 9L));
        }

        assertThat(copy(ElementCodec.builtIn(Map.of(), Long.MAX_VALUE), new Name("a", 1L)))
                .isEqualTo(new Name("a", 1L));
    }

    @Test
    void theCodecOfTheNearestSupertypeApplies() {
        ElementCodec<Object> codec = ElementCodec.builtIn(
                Map.of(Iterable.class, always(List.of("far")), List.class, always(List.of("near"))), Long.MAX_VALUE);

        assertThat(copy(codec, new ArrayList<>())).isEqualTo(List.of("near"));
        assertThat(codec.replaces(ArrayList.class)).isTrue();
    }

    @Test
    void twoSupertypesThatAreEquallyNearAreRefused() {
        ElementCodec<Object> codec = ElementCodec.builtIn(
                Map.of(CharSequence.class, always(""), Comparable.class, always("")), Long.MAX_VALUE);

        assertThatThrownBy(() -> codec.encode("a", new ByteSink()))
                .isInstanceOf(UnsupportedTypeException.class)
                .hasMessageContaining("java.lang.CharSequence and java.lang.Comparable");
    }

    @Test
    void aSubclassThatTheCodecTurnsIntoItsParentIsRefused() {
        ElementCodec<Object> codec = ElementCodec.builtIn(Map.of(Date.class, always(new Date(0))), Long.MAX_VALUE);

        assertThatThrownBy(() -> codec.encode(new Box<>(new Timestamp(0)), new ByteSink()))
                .isInstanceOf(UnsupportedTypeException.class)
                .hasMessageContaining("in field content, java.sql.Timestamp comes back as a java.util.Date");
    }

    @Test
    void aValueThatWouldNoLongerFitItsFieldIsRefused() {
        record Queue(LinkedList<String> waiting) {}
        ElementCodec<Object> codec =
                ElementCodec.builtIn(Map.of(List.class, always(new ArrayList<>())), Long.MAX_VALUE);

        assertThatThrownBy(() -> codec.encode(new Queue(new LinkedList<>()), new ByteSink()))
                .isInstanceOf(UnsupportedTypeException.class)
                .hasMessageContainingAll("in field waiting", "as a java.util.ArrayList");
    }
}
