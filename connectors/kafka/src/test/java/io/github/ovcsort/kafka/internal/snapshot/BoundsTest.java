package io.github.ovcsort.kafka.internal.snapshot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.broker.Broker;
import io.github.ovcsort.kafka.Cluster;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.client.ClientConfig;
import io.github.ovcsort.kafka.internal.client.Deadline;
import io.github.ovcsort.kafka.internal.client.TopicAdmin;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Given no time, Kafka's client answers with nothing. That stands in here for every cause of a gap in an answer. */
@Timeout(120)
class BoundsTest {
    private static final Broker BROKER = Cluster.BROKER;
    private static final Selection SELECTION = new Selection(
            new ClientConfig(BROKER.clientConfig()), "bounds", List.of(), 15L, null, null, Duration.ofMinutes(1));

    @BeforeAll
    static void fillATopic() throws Exception {
        BROKER.createTopic("bounds", 1, Map.of());
        try (var producer = BROKER.producer(Map.of())) {
            for (long time : new long[] {10, 20}) {
                producer.send(new ProducerRecord<>("bounds", 0, time, null, new byte[0]))
                        .get();
            }
        }
    }

    @Test
    void aMissingStartOfAPartitionIsAnError() {
        assertThatThrownBy(() -> startWithout("beginningOffsets", SELECTION.timeout()))
                .isInstanceOf(TopicException.class)
                .hasMessageContaining("no offsets for partition 0");
    }

    @Test
    void aMissingOffsetForTheTimeSkipsNothing() {
        assertThat(startWithout("", SELECTION.timeout())).isEqualTo(1);
        assertThat(startWithout("offsetsForTimes", SELECTION.timeout())).isZero();
    }

    @Test
    void lessThanAMillisecondIsATimeout() {
        assertThatThrownBy(() -> startWithout("", Duration.ofNanos(999_999))).isInstanceOf(TimeoutException.class);
    }

    private static long startWithout(String unanswered, Duration timeout) {
        try (Consumer<?, ?> real = new KafkaConsumer<>(SELECTION.config().forConsumer());
                TopicAdmin admin =
                        new TopicAdmin(SELECTION.address(), SELECTION.address().deadline(), () -> {})) {
            Consumer<?, ?> hasty = (Consumer<?, ?>) Proxy.newProxyInstance(
                    Consumer.class.getClassLoader(), new Class<?>[] {Consumer.class}, (proxy, method, arguments) -> {
                        if (method.getName().equals(unanswered)) {
                            arguments[1] = Duration.ZERO;
                        }
                        return method.invoke(real, arguments);
                    });
            Bounds bounds = new Bounds(hasty, SELECTION, Deadline.after(timeout));
            return bounds.plan(bounds.choose(1), admin, true).get(0).first;
        }
    }
}
