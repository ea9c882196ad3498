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
import java.util.Comparator;
import java.util.Date;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@SuppressWarnings({"JavaUtilDate", "JdkObsolete"})
class CodecTest {
    private static final UserCodec PATTERNS = Codec.<Pattern>of(
                    pattern -> pattern.pattern().getBytes(UTF_8), bytes -> Pattern.compile(new String(bytes, UTF_8)))
            .functions;

    private record Box<T>(T content) {}

    private static UserCodec always(Object decoded) {
        return Codec.of(value -> new byte[0], bytes -> decoded).functions;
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

    private static ElementCodec<Object> forWhole(UserCodec codec) {
        return ElementCodec.builtIn(Map.of(), Long.MAX_VALUE).forWhole(codec);
    }

    private static List<ElementCodec<Object>> inBothPlaces(Codec<byte[]> codec) {
        UserCodec adapted = codec.functions;
        return List.of(forWhole(adapted), ElementCodec.builtIn(Map.of(byte[].class, adapted), Long.MAX_VALUE));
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
        assertThatThrownBy(() -> copy(forWhole(Codec.of(value -> null, bytes -> "").functions), ""))
                .hasMessageContaining("encoder returned null");
        assertThatThrownBy(() -> copy(forWhole(always(null)), "")).hasMessageContaining("decoder returned null");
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

    private record Source(String pattern, int flags) {
        static final Codec<Pattern> CODEC = Codec.via(
                pattern -> new Source(pattern.pattern(), pattern.flags()),
                source -> Pattern.compile(source.pattern, source.flags));
    }

    @Test
    void aStandInCarriesAValueThroughASpillAsAnElementAndWithinOne() {
        List<Pattern> patterns = IntStream.range(0, 20_000)
                .mapToObj(n -> Pattern.compile("p" + n * 7919 % 20_000 + "x".repeat(20), n % 3))
                .toList();
        List<Source> expected = patterns.stream()
                .map(pattern -> new Source(pattern.pattern(), pattern.flags()))
                .sorted(Comparator.comparing(Source::pattern))
                .toList();
        List<SortStats> ends = new ArrayList<>();
        SortOptions options = SortOptions.defaults().memory("256KiB").onFinish(ends::add);

        try (Stream<Pattern> whole = ExternalSort.by(Pattern::pattern, options)
                        .codec(Source.CODEC)
                        .sort(patterns.stream());
                Stream<Box<Pattern>> within = ExternalSort.<Box<Pattern>>by(
                                box -> box.content.pattern(), options.codec(Pattern.class, Source.CODEC))
                        .sort(patterns.stream().map(Box::new))) {
            for (Stream<Pattern> sorted : List.of(whole, within.map(Box::content))) {
                assertThat(sorted.map(pattern -> new Source(pattern.pattern(), pattern.flags()))
                                .toList())
                        .isEqualTo(expected);
            }
        }
        assertThat(ends).hasSize(2).allMatch(stats -> stats.spilledBytes() > 0);
    }

    @Test
    void withinAStandInTheOtherCodecsAndReferencesApply() {
        record Job(Pattern pattern, Runnable done) {}
        Job job = new Job(Pattern.compile("a+"), () -> {});
        ElementCodec<Object> codec = ElementCodec.builtIn(
                        Map.of(Pattern.class, PATTERNS, Runnable.class, UserCodec.BY_REFERENCE), Long.MAX_VALUE)
                .forWhole(Codec.<Box<Job>, Job>via(Box::content, Box::new).functions);

        Job copy = (Job) ((Box<?>) copy(codec, new Box<>(job))).content;

        assertThat(copy.pattern).hasToString("a+");
        assertThat(copy.done).isSameAs(job.done);
    }

    @Test
    void aStandInThatIsMissingOrNeedsACodecItselfIsAnError() {
        BiConsumer<Function<Object, Object>, String> assertFails = (standIn, message) -> assertThatThrownBy(() -> copy(
                        ElementCodec.builtIn(Map.of(Box.class, Codec.via(standIn, Box::new).functions), Long.MAX_VALUE),
                        new Box<>(1)))
                .isInstanceOf(SortException.class)
                .hasMessageContaining(message);

        assertFails.accept(box -> null, "must return a stand-in");
        assertFails.accept(box -> new Box<>(2), "and so needs one itself");
        assertFails.accept(Optional::of, "holds itself");
        assertFails.accept(box -> Thread.currentThread(), "java.lang.Thread");
    }
}
