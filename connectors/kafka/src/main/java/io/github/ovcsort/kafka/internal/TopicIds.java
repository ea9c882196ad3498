package io.github.ovcsort.kafka.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Asks for a topic's id. A consumer does not tell it, and reads on in a new topic of the same name without a word. */
final class TopicIds {
    private static final long CANCEL_CHECK_MILLIS = 100;

    private TopicIds() {}

    /** The id, or null if there is no such topic. Brokers before Kafka 2.8 give all topics the same one. */
    static @Nullable String of(Selection selection, Deadline deadline, BooleanSupplier cancelled) {
        Admin admin = Admin.create(selection.config().forAdmin());
        try {
            var options =
                    new DescribeTopicsOptions().timeoutMs((int) deadline.left().toMillis());
            var answer =
                    admin.describeTopics(List.of(selection.topic()), options).allTopicNames();
            while (!cancelled.getAsBoolean()) {
                try {
                    TopicDescription topic =
                            answer.get(CANCEL_CHECK_MILLIS, MILLISECONDS).get(selection.topic());
                    return requireNonNullElse(requireNonNull(topic).topicId(), Uuid.ZERO_UUID)
                            .toString();
                } catch (java.util.concurrent.TimeoutException stillWaiting) {
                    // The call has a timeout of its own.
                }
            }
            throw new CancellationException();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                return null;
            }
            throw e.getCause() instanceof KafkaException failure ? failure : new KafkaException(e.getCause());
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } finally {
            admin.close(Duration.ZERO);
        }
    }
}
