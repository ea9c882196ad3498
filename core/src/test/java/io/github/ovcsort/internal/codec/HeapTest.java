package io.github.ovcsort.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.DescriptorProtos;
import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import io.github.ovcsort.internal.bytes.ByteSink;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.chrono.JapaneseChronology;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.Vector;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import kotlin.LazyKt;
import kotlin.collections.CollectionsKt;
import kotlin.collections.MapsKt;
import kotlin.collections.SetsKt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphStats;
import org.springframework.util.LinkedCaseInsensitiveMap;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Holds the codecs' figures against the sizes that JOL reads from the JVM. */
@SuppressWarnings({"JdkObsolete", "UnnecessaryStringBuilder"})
class HeapTest {
    /** What a second value adds to the first, which leaves out what all share, such as schemas. */
    private static long measure(Supplier<Object> values) {
        Object first = values.get();
        Object second = values.get();
        return GraphStats.parseInstance(first, second).totalSize()
                - GraphStats.parseInstance(first).totalSize();
    }

    /** Returns the figure for an original, as a multiple of the truth. */
    private static double assertNeverTooLow(ElementCodec<Object> codec, Supplier<Object> values) {
        Object value = values.get();
        ByteSink record = new ByteSink();
        codec.encode(value, record);
        long weight = codec.weigh(values.get(), new ByteSink());
        long original = measure(values);
        long copy = measure(() -> codec.decode(record.array(), 0, record.size()));

        assertThat(weight).as("%s as it is", value.getClass()).isGreaterThanOrEqualTo(original);
        assertThat(weight)
                .as("the weight of %s covers a copy too", value.getClass())
                .isGreaterThanOrEqualTo(copy);
        assertThat(codec.heapBytes(record.size(), 1))
                .as("%s decoded", value.getClass())
                .isGreaterThanOrEqualTo(copy);
        return (double) weight / Math.max(original, copy);
    }

    @SafeVarargs
    private static void assertNeverTooLow(Supplier<Object>... values) {
        for (Supplier<Object> each : values) {
            assertNeverTooLow(RoundTrips.builtIn(), each);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aFamilysFigureIsNeverTooLowAndAtMostThreeTimesTooHigh(Family family) {
        for (int number : new int[] {0, 1, 123_456}) {
            double ratio = assertNeverTooLow(RoundTrips.builtIn(), () -> family.make(number));
            System.out.printf("%s counts %.2f times its heap%n", family, ratio);
            assertThat(ratio).isLessThan(3);
        }
    }

    @Test
    void compiledClassesCountAsReflectedOnesDo() {
        for (Family family : List.of(Family.RECORDS, Family.BEANS)) {
            long before = RoundTrips.builtIn().weigh(family.make(1), new ByteSink());
            RoundTrips.warmUp(family.make(1));

            assertThat(RoundTrips.builtIn().weigh(family.make(1), new ByteSink()))
                    .isEqualTo(before);
        }
    }

    @Test
    void theJdksValuesAreNeverTooLow() {
        Supplier<ZonedDateTime> time = () -> ZonedDateTime.parse("2025-03-04T05:06:07.8+01:00[Europe/Warsaw]");
        assertNeverTooLow(
                () -> "ż".concat("a".repeat(1000)),
                () -> new String(new char[] {'a'}),
                () -> new StringBuilder(5000).append('ż'),
                () -> new StringBuilder(0).append('ż'),
                () -> new BigDecimal(BigInteger.TEN.pow(100), 3),
                () -> new BigDecimal(new BigInteger("1234"), 3),
                () -> new BigInteger("1234"),
                UUID::randomUUID,
                time::get,
                () -> time.get().toOffsetDateTime(),
                () -> time.get().toOffsetDateTime().toOffsetTime().withOffsetSameLocal(ZoneOffset.ofTotalSeconds(7)),
                () -> JapaneseChronology.INSTANCE.zonedDateTime(time.get()),
                () -> JapaneseChronology.INSTANCE.date(time.get()),
                () -> java.sql.Timestamp.valueOf("2025-03-04 05:06:07.8"),
                () -> URI.create("https://user@example.org:1/a/b?c=d#".concat("e")),
                () -> Path.of("/a/b/c/d".repeat(50)),
                () -> ByteBuffer.allocate(5000).limit(1),
                () -> new BitSet(5000),
                () -> Optional.of(new AtomicReference<>(new long[100])),
                () -> new boolean[][] {{true}, {}},
                () -> new Object[100],
                () -> Map.entry(1000L, new int[3]));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 13, 200})
    void collectionsOfAnySizeAreNeverTooLow(int size) {
        List<Supplier<Collection<Object>>> collections = List.of(
                ArrayList::new,
                LinkedList::new,
                ArrayDeque::new,
                Vector::new,
                PriorityQueue::new,
                HashSet::new,
                LinkedHashSet::new,
                TreeSet::new,
                CopyOnWriteArraySet::new,
                ConcurrentSkipListSet::new,
                ConcurrentHashMap::newKeySet,
                () -> Collections.synchronizedSet(new LinkedHashSet<>()));
        for (Supplier<Collection<Object>> empty : collections) {
            assertNeverTooLow(() -> fill(empty.get(), size), () -> Set.copyOf(fill(empty.get(), size)));
        }
        List<Supplier<Map<Object, Object>>> maps = List.of(
                HashMap::new,
                LinkedHashMap::new,
                TreeMap::new,
                Hashtable::new,
                ConcurrentHashMap::new,
                ConcurrentSkipListMap::new);
        for (Supplier<Map<Object, Object>> empty : maps) {
            assertNeverTooLow(
                    () -> fill(empty.get(), size), () -> Collections.unmodifiableMap(fill(empty.get(), size)));
        }
        assertNeverTooLow(
                () -> CollectionsKt.build(fill(CollectionsKt.createListBuilder(), size)),
                () -> SetsKt.build(fill(SetsKt.createSetBuilder(), size)),
                () -> MapsKt.build(fill(MapsKt.createMapBuilder(), size)),
                () -> {
                    Map<String, Object> row = new LinkedCaseInsensitiveMap<>();
                    IntStream.range(0, size).forEach(i -> row.put("COLUMN_" + i, null));
                    return row;
                });
    }

    private static <C extends Collection<Object>> C fill(C collection, int size) {
        IntStream.range(0, size).forEach(i -> collection.add(1000 + i));
        return collection;
    }

    private static Map<Object, Object> fill(Map<Object, Object> map, int size) {
        IntStream.range(0, size).forEach(i -> map.put(1000 + i, true));
        return map;
    }

    @Test
    void valuesWhoseBytesTellLittleAreNeverTooLow() {
        assertNeverTooLow(
                () -> {
                    DescriptorProto.Builder emptyParts = DescriptorProto.newBuilder();
                    IntStream.range(0, 500).forEach(i -> emptyParts.addField(FieldDescriptorProto.newBuilder()));
                    return emptyParts.build();
                },
                () -> DescriptorProtos.getDescriptor().toProto().toBuilder().build(),
                () -> ByteString.copyFrom(new byte[100]),
                () -> LazyKt.lazyOf(new int[5]),
                () -> new EnumMap<>(Map.of(Character.UnicodeScript.LATIN, 1)),
                () -> new EnumMap<>(Character.UnicodeScript.class),
                () -> JsonMapper.shared()
                        .readTree("[" + "{},[],{\"a\":1e400},123456789012345678901234567890,".repeat(100) + "0]"));
    }

    @Test
    void otherLibrariesValuesAreNeverTooLow() {
        for (int size : new int[] {0, 1, 40}) {
            LibraryValuesTest.values(size).forEach(values -> assertNeverTooLow(RoundTrips.builtIn(), values));
        }
    }

    @Test
    void aUsersCodecCountsWhatItsValuesAreMeasuredToTake() {
        UserCodec asText = new UserCodec(
                JsonMapper.shared()::writeValueAsBytes,
                bytes -> JsonMapper.shared().readTree((byte[]) bytes),
                false);

        assertNeverTooLow(RoundTrips.builtIn().forWhole(asText), () -> Family.JSON_NODES.make(1));
        assertNeverTooLow(
                ElementCodec.builtIn(Map.of(JsonNode.class, asText), 0), () -> Optional.of(Family.JSON_NODES.make(1)));
    }

    @Test
    void oneBoundCoversEveryElementSoFar() {
        ElementCodec<Object> codec = RoundTrips.builtIn();
        ByteSink record = new ByteSink();
        codec.encode(Family.JSON_NODES.make(1), record);
        codec.encode("plain", new ByteSink());

        assertThat(codec.heapBytes(1000L * record.size(), 1000))
                .isGreaterThan(1000 * measure(() -> Family.JSON_NODES.make(1)));
    }
}
