package io.github.ovcsort.kafka.internal.client;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.github.ovcsort.kafka.internal.snapshot.Selection;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeConfigsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Asks the admin client for what a consumer does not tell about a topic. */
public record TopicFacts(Selection selection, BooleanSupplier cancelled) {
    private static final long CANCEL_CHECK_MILLIS = 100;

    /**
     * @param id what tells the topic from a new one of the same name, in which a consumer would read on without a word.
     *     Brokers before Kafka 2.8 give all topics the same one.
     */
    public record Description(String id, int partitions) {}

    /** Null if there is no such topic. */
    public @Nullable Description describe(Deadline deadline) {
        try {
            TopicDescription topic = ask(admin -> admin.describeTopics(
                                    List.of(selection.topic()),
                                    new DescribeTopicsOptions().timeoutMs(deadline.millisLeft()))
                            .allTopicNames())
                    .get(selection.topic());
            return topic == null
                    ? null
                    : new Description(
                            requireNonNullElse(topic.topicId(), Uuid.ZERO_UUID).toString(),
                            topic.partitions().size());
        } catch (UnknownTopicOrPartitionException e) {
            return null;
        }
    }

    /** Null if the broker does not tell, as to a user without the right DescribeConfigs. */
    public @Nullable String cleanupPolicy(Deadline deadline) {
        ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, selection.topic());
        try {
            Config config = ask(admin -> admin.describeConfigs(
                                    List.of(topic), new DescribeConfigsOptions().timeoutMs(deadline.millisLeft()))
                            .all())
                    .get(topic);
            ConfigEntry policy = config == null ? null : config.get(TopicConfig.CLEANUP_POLICY_CONFIG);
            return policy == null ? null : policy.value();
        } catch (ApiException refused) {
            return null;
        }
    }

    private <T> T ask(Function<Admin, KafkaFuture<T>> question) {
        Admin admin = Admin.create(selection.config().forAdmin());
        try {
            KafkaFuture<T> answer = question.apply(admin);
            while (!cancelled.getAsBoolean()) {
                try {
                    return answer.get(CANCEL_CHECK_MILLIS, MILLISECONDS);
                } catch (java.util.concurrent.TimeoutException stillWaiting) {
                    // The call has a timeout of its own.
                }
            }
            throw new CancellationException();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException failure ? failure : new KafkaException(e.getCause());
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } finally {
            admin.close(Duration.ZERO);
        }
    }
}
