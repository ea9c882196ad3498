package io.github.ovcsort.internal.codec;

import static io.github.ovcsort.internal.codec.RoundTrips.assertRefusedOnArrival;
import static io.github.ovcsort.internal.codec.RoundTrips.copy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.codec.object.FieldsCodec;
import io.github.ovcsort.internal.codec.value.ValueWriter;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;

class GraphsTest {
    private record Link(Object next, long a, String b, double c, int d, String e, long f, String g) {}

    private record Pair(Object left, Object right) {}

    @SuppressWarnings("unused")
    private static final class Node {
        byte[] load;
        Object next;
    }

    private static Node node(Object next) {
        Node node = new Node();
        node.next = next;
        return node;
    }

    static Stream<UnaryOperator<Object>> holders() {
        return Stream.of(
                inner -> new Link(inner, 1, "b", 2, 3, "e", 4, "g"),
                GraphsTest::node,
                inner -> new Object[] {inner},
                inner -> new ArrayList<>(List.of(inner)),
                inner -> new HashMap<>(Map.of("k", inner)),
                Optional::of,
                inner -> JsonNodeFactory.instance.objectNode().set("k", inner instanceof JsonNode tree ? tree : null));
    }

    private static Object nest(UnaryOperator<Object> holder, int levels) {
        Object value = "core";
        for (int i = 0; i < levels; i++) {
            value = holder.apply(value);
        }
        return value;
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("holders")
    void theDeepestElementAllowedFitsASmallStackAndADeeperOneIsRefused(UnaryOperator<Object> holder) throws Exception {
        FutureTask<Object> checks = new FutureTask<>(
                () -> {
                    Object deepest = nest(holder, ValueWriter.MAX_DEPTH - 1);
                    // The later rounds go through method handles, while those are still interpreted.
                    for (int i = 0; i < 2 * FieldsCodec.USES_BEFORE_COMPILING / ValueWriter.MAX_DEPTH; i++) {
                        assertThat(copy(deepest).getClass()).isEqualTo(deepest.getClass());
                    }
                    assertRefusedOnArrival(nest(holder, 100_000), "deeper than the limit of 200 levels");
                },
                "done");
        new Thread(null, checks, "small stack", 512 * 1024).start();

        assertThat(checks.get()).isEqualTo("done");
    }

    @Test
    void theLimitIsExact() {
        RoundTrips.assertComesBackEqual(nest(Optional::of, 200));
        assertRefusedOnArrival(nest(Optional::of, 201), "200 levels");
    }

    @Test
    void aCycleIsRefusedBeforeItIsWalkedTwice() {
        Node parent = node(null);
        parent.load = new byte[1000];
        parent.next = List.of(node(parent));

        assertThatThrownBy(() -> RoundTrips.builtIn().encode(parent, new ByteSink(1500)))
                .isInstanceOf(UnsupportedTypeException.class)
                .hasMessageContainingAll("in field next.next", "Node holds itself");
    }

    @Test
    void aCycleThroughHashedKeysOrJsonIsRefused() {
        List<Object> key = new ArrayList<>();
        Set<Object> set = new HashSet<>(Set.of(key));
        key.add(set);
        ArrayNode json = JsonNodeFactory.instance.arrayNode();
        json.addArray().add(json);

        assertRefusedOnArrival(set, "holds itself");
        assertRefusedOnArrival(json, "holds itself");
    }

    @Test
    void aValueThatIsHeldTwiceIsCopiedTwice() {
        List<Integer> shared = new ArrayList<>(List.of(1));

        assertThat(copy(new Pair(shared, shared))).isEqualTo(new Pair(List.of(1), List.of(1)));
    }

    @Test
    void sharingThatWouldExplodeStopsAtTheSinksCeiling() {
        for (Object huge :
                List.of(nest(inner -> new Pair(inner, inner), 100), Collections.nCopies(Integer.MAX_VALUE, 0))) {
            assertThatThrownBy(() -> RoundTrips.builtIn().encode(huge, new ByteSink(100_000)))
                    .isInstanceOf(ByteSink.Overflow.class);
        }
    }

    private static Object randomGraph(Random random, int depth) {
        int kind = random.nextInt(depth == 0 ? 4 : 10);
        return switch (kind) {
            case 0 -> null;
            case 1 -> random.nextLong() >> random.nextInt(64);
            case 2 -> "s" + (char) random.nextInt();
            case 3 -> random.nextDouble();
            case 4 -> new Pair(randomGraph(random, depth - 1), randomGraph(random, depth - 1));
            case 5 -> Optional.ofNullable(randomGraph(random, depth - 1));
            default -> {
                List<Object> items = new ArrayList<>();
                Map<Object, Object> map = new LinkedHashMap<>();
                for (int left = random.nextInt(5); left > 0; left--) {
                    items.add(randomGraph(random, depth - 1));
                    map.put(randomGraph(random, depth / 2), items.get(items.size() - 1));
                }
                yield List.of(items, map, new HashSet<>(items), new HashMap<>(map))
                        .get(kind - 6);
            }
        };
    }

    @Test
    void randomGraphsComeBackEqualAndInTheSameOrder() {
        Random random = new Random(6);
        ElementCodec<Object> codec = RoundTrips.builtIn();
        for (int i = 0; i < 3_000; i++) {
            Object graph = new Pair(i, randomGraph(random, 4));

            assertThat(copy(codec, graph)).isEqualTo(graph).hasToString(graph.toString());
        }
    }

    @Test
    void otherThreadsDecodeWhileOneMeetsHundredsOfClasses() {
        ElementCodec<Object> codec = RoundTrips.builtIn();
        List<CompletableFuture<Boolean>> decoded = new ArrayList<>();
        for (int dimensions = 1; dimensions < 255; dimensions++) {
            Object array = Array.newInstance(String.class, new int[dimensions]);
            ByteSink sink = new ByteSink();
            codec.encode(array, sink);
            decoded.add(CompletableFuture.supplyAsync(
                    () -> codec.decode(sink.array(), 0, sink.size()).getClass().equals(array.getClass())));
        }

        assertThat(decoded).allMatch(CompletableFuture::join);
    }
}
