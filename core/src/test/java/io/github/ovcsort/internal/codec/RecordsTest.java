package io.github.ovcsort.internal.codec;

import static io.github.ovcsort.internal.codec.RoundTrips.assertComesBackEqual;
import static io.github.ovcsort.internal.codec.RoundTrips.assertRefusedOnArrival;
import static io.github.ovcsort.internal.codec.RoundTrips.copy;
import static io.github.ovcsort.internal.codec.RoundTrips.warmUp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.codec.object.FieldsCodec;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@SuppressWarnings("ArrayRecordComponent")
class RecordsTest {
    private record Every(
            boolean z,
            byte b,
            short s,
            char c,
            int i,
            long l,
            float f,
            double d,
            String text,
            Instant at,
            Object any) {}

    private record Box<T>(T content) {}

    private record Nothing() {}

    private sealed interface Shape {}

    private record Circle(double radius) implements Shape {}

    private record Group(List<Shape> members) implements Shape {}

    private enum Origin implements Shape {
        POINT
    }

    private static Every random(Random r) {
        return new Every(
                r.nextBoolean(),
                (byte) r.nextInt(),
                (short) r.nextInt(),
                (char) r.nextInt(),
                r.nextInt(),
                r.nextLong(),
                Float.intBitsToFloat(r.nextInt()),
                Double.longBitsToDouble(r.nextLong()),
                r.nextInt(4) == 0 ? null : "t" + (char) r.nextInt(),
                r.nextInt(4) == 0 ? null : Instant.ofEpochMilli(r.nextLong()),
                r.nextBoolean() ? new Box<>(r.nextLong()) : List.of(r.nextInt()));
    }

    @Test
    void recordsWrittenBeforeAndAfterTheirClassGetsHandlesAllComeBack() {
        Random random = new Random(2);
        ElementCodec<Every> codec = RoundTrips.builtIn();
        ByteSink sink = new ByteSink();
        List<Every> originals = new ArrayList<>();
        int[] ends = new int[FieldsCodec.USES_BEFORE_COMPILING + 2_000];
        for (int i = 1; i < ends.length; i++) {
            Every original = random(random);
            originals.add(original);
            codec.encode(original, sink);
            ends[i] = sink.size();
            assertThat(codec.decode(sink.array(), ends[i - 1], ends[i])).isEqualTo(original);
        }

        for (int i = 1; i < ends.length; i++) {
            assertThat(codec.decode(sink.array(), ends[i - 1], ends[i])).isEqualTo(originals.get(i - 1));
        }
    }

    @Test
    void aFieldOfAScalarTypeMayHoldNullOrASubclass() {
        record Price(BigDecimal amount, Long count, byte[] raw) {}
        warmUp(new Price(null, null, null));

        assertComesBackEqual(new Price(null, null, null));
        assertComesBackEqual(new Price(new BigDecimal("1.50"), 7L, null));
        assertThat(copy(new Price(null, null, new byte[] {1})).raw()).containsExactly(1);
        assertRefusedOnArrival(new Price(new BigDecimal("1") {}, 7L, null), "in field amount");
    }

    @Test
    void aStreamMayMixTheClassesOfASealedInterface() {
        ElementCodec<Shape> codec = RoundTrips.builtIn();
        for (Shape shape : List.of(new Circle(1), Origin.POINT, new Group(List.of(Origin.POINT, new Circle(2))))) {
            assertThat(copy(codec, shape)).isEqualTo(shape);
        }
    }

    @Test
    void genericAndEmptyRecordsComeBackEqual() {
        Object element = new Box<>(new Box<>(Optional.of(Map.of(1L, new Nothing()))));
        assertComesBackEqual(element);
        warmUp(element);
        assertComesBackEqual(element);
    }

    @Test
    void aNanInAFieldKeepsItsPayload() {
        Circle odd = new Circle(Double.longBitsToDouble(0x7FF8_0000_0000_0007L));
        warmUp(odd);

        assertThat(Double.doubleToRawLongBits(copy(odd).radius())).isEqualTo(0x7FF8_0000_0000_0007L);
    }

    @Test
    void anAccessorThatChangesItsValueHasNoSay() {
        record Masked(String secret) {
            @Override
            public String secret() {
                return "***";
            }
        }

        Masked original = new Masked("kept");

        assertThat(original.secret()).isEqualTo("***");
        assertComesBackEqual(original);
    }

    @Test
    void aConstructorMayNormalizeAndCopyItsArguments() {
        record Tidy(
                String name,
                BigDecimal price,
                List<String> fixed,
                List<String> own,
                Set<Integer> tags,
                Set<Integer> few) {
            Tidy {
                name = String.valueOf(name.strip().toCharArray());
                price = price.setScale(2, RoundingMode.UP);
                fixed = List.copyOf(fixed);
                own = new ArrayList<>(own);
                Collections.sort(own);
                tags = Collections.unmodifiableSet(new HashSet<>(tags));
                few = Set.copyOf(new ArrayList<>(few));
            }
        }
        Set<Integer> colliding =
                IntStream.range(0, 20).mapToObj(i -> 40 * i + 39).collect(Collectors.toSet());
        Tidy tidy = new Tidy(" a ", BigDecimal.ONE, List.of("x", "y", "z"), List.of("b", "a"), colliding, colliding);

        assertComesBackEqual(tidy);
        warmUp(tidy);
        assertComesBackEqual(tidy);
    }

    @Test
    void aConstructorThatChangesAValueAgainIsRefusedWithTheField() {
        record Cents(String label, long amount) {
            Cents {
                amount *= 100;
                label = label.isEmpty() ? label : "#" + label;
            }
        }

        for (int round = 0; round < 2; round++) {
            assertRefusedOnArrival(new Cents("", 1), "changes field amount");
            assertRefusedOnArrival(new Box<>(new Cents("a", 0)), "in field content", "Cents", "changes field label");
            warmUp(new Cents("", 0));
        }
    }

    @Test
    void aConstructorThatChangesAValueInPlaceIsRefusedAndTheOriginalIsUnharmed() {
        record Trail(List<String> stops) {
            Trail {
                stops.add("end");
            }
        }
        record Flipped(Box<byte[]> bits) {
            Flipped {
                bits.content()[0] ^= 1;
            }
        }
        Trail trail = new Trail(new ArrayList<>());

        assertRefusedOnArrival(trail, "changes field stops");
        assertRefusedOnArrival(new Flipped(new Box<>(new byte[1])), "changes field bits");
        assertThat(trail.stops()).containsExactly("end");
    }

    @Test
    void aChangeInPlaceIsRefusedThroughHandlesToo() {
        record Masked(byte[] bits) {
            Masked {
                if (bits != null) {
                    bits[0] ^= 1;
                }
            }
        }
        warmUp(new Masked(null));

        assertRefusedOnArrival(new Masked(new byte[1]), "changes field bits");
    }

    @Test
    void aConstructorThatRejectsItsOwnFieldsIsRefused() {
        record Parsed(String id) {
            Parsed {
                if (!id.startsWith("id:")) {
                    throw new IllegalArgumentException("no prefix\n");
                }
                id = id.substring(3);
            }
        }

        assertRefusedOnArrival(new Parsed("id:7"), "rejects the values of its own fields", "no prefix\\u000a");
    }

    private record Stamped(long at) {
        static final AtomicLong CLOCK = new AtomicLong();

        Stamped {
            at = CLOCK.get();
        }
    }

    @Test
    void aConstructorThatChangesAValueOnlyLaterFailsAsTheElementLeaves() {
        for (int round = 0; round < 2; round++) {
            ElementCodec<Stamped> codec = RoundTrips.builtIn();
            ByteSink sink = new ByteSink();
            codec.encode(new Stamped(0), sink);
            Stamped.CLOCK.incrementAndGet();

            assertThatThrownBy(() -> codec.decode(sink.array(), 0, sink.size()))
                    .isInstanceOf(UnsupportedTypeException.class)
                    .hasMessageContainingAll("Stamped", "changes field at");
            warmUp(new Stamped(0));
        }
    }

    @Test
    void aRefusalNamesThePathToTheValue() {
        record Job(String name, Box<List<Object>> owners) {}
        warmUp(new Job("a", new Box<>(List.of())));

        assertRefusedOnArrival(
                new Job("a", new Box<>(List.of(Thread.currentThread()))),
                "in field owners.content, java.lang.Thread",
                "codec(Job.class, ",
                "Thread.class");
    }
}
