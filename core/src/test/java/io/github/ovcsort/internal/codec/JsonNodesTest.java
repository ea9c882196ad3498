package io.github.ovcsort.internal.codec;

import static io.github.ovcsort.internal.codec.RoundTrips.assertRefusedOnArrival;
import static io.github.ovcsort.internal.codec.RoundTrips.copy;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

class JsonNodesTest {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    @Test
    void everyNodeKeepsItsKind() {
        ArrayNode original = NODES.arrayNode()
                .add((short) 1)
                .add(1)
                .add(1L)
                .add(1f)
                .add(-0.0)
                .add(Double.NaN)
                .add(BigInteger.ONE)
                .add(new BigDecimal("1.00"))
                .add("\udc00")
                .add(true)
                .add(new byte[] {1})
                .addNull()
                .add(MissingNode.getInstance())
                .addPOJO(Instant.EPOCH)
                .add(NODES.objectNode());

        ArrayNode copy = copy(original);

        assertThat((Object) copy).isEqualTo(original);
        for (int i = 0; i < original.size(); i++) {
            assertThat((Object) copy.get(i)).hasSameClassAs(original.get(i));
        }
        assertThat(copy.get(7).decimalValue().scale()).isEqualTo(2);
    }

    @Test
    void propertiesKeepTheirOrder() {
        ObjectNode original = NODES.objectNode().put("z", 1).put("\ud800", 2).put("", 3);

        assertThat(copy(original).propertyNames()).containsExactly("z", "\ud800", "");
    }

    @Test
    void aTreeMayLieInARecord() {
        record Event(long id, JsonNode body) {}

        RoundTrips.assertComesBackEqual(new Event(1, NODES.objectNode().put("a", 1L)));
    }

    @Test
    void aRefusalSpellsOutTheControlCharactersOfAPropertysName() {
        assertRefusedOnArrival(NODES.objectNode().putPOJO("a\nb", Thread.currentThread()), "in field a\\u000ab");
    }
}
