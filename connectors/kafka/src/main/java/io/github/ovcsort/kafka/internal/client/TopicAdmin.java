package io.github.ovcsort.kafka.internal.client;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.toMap;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeConfigsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Asks the admin client for what a consumer does not tell about a topic. It has a thread until it is closed. */
public final class TopicAdmin implements AutoCloseable {
    private static final long CANCEL_CHECK_MILLIS = 100;

    /**
     * A topic as the brokers know it now.
     *
     * @param id what tells the topic from a new one of the same name, in which a consumer would read on without a word.
     *     Brokers before Kafka 2.8 give all topics the same one.
     */
    public record Description(String id, int partitions) {}

    private final TopicAddress topic;
    private final Deadline deadline;
    private final Runnable checkCancelled;
    private final Admin admin;

    /** All its questions share the one deadline. */
    public TopicAdmin(TopicAddress topic, Deadline deadline, Runnable checkCancelled) {
        this.topic = topic;
        this.deadline = deadline;
        this.checkCancelled = checkCancelled;
        this.admin = Admin.create(topic.config().forAdmin());
    }

    /** Null if there is no such topic. */
    public @Nullable Description describe() {
        var options = new DescribeTopicsOptions().timeoutMs(deadline.millisLeft());
        try {
            TopicDescription found = await(
                            admin.describeTopics(List.of(topic.name()), options).allTopicNames())
                    .get(topic.name());
            return found == null
                    ? null
                    : new Description(
                            requireNonNullElse(found.topicId(), Uuid.ZERO_UUID).toString(),
                            found.partitions().size());
        } catch (UnknownTopicOrPartitionException e) {
            return null;
        }
    }

    public Compaction compaction() {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic.name());
        var options = new DescribeConfigsOptions().timeoutMs(deadline.millisLeft());
        try {
            return Compaction.of(
                    await(admin.describeConfigs(List.of(resource), options).all())
                            .get(resource));
        } catch (TimeoutException e) {
            throw e;
        } catch (ApiException refused) {
            return Compaction.UNKNOWN;
        }
    }

    /** Each partition's last stable offset, with the epoch of the leader that gave it. */
    public Map<TopicPartition, ListOffsetsResultInfo> ends(Collection<TopicPartition> partitions) {
        var options = new ListOffsetsOptions(IsolationLevel.READ_COMMITTED).timeoutMs(deadline.millisLeft());
        Map<TopicPartition, OffsetSpec> latest =
                partitions.stream().collect(toMap(partition -> partition, partition -> OffsetSpec.latest()));
        return await(admin.listOffsets(latest, options).all());
    }

    private <T> T await(KafkaFuture<T> answer) {
        while (true) {
            checkCancelled.run();
            try {
                return answer.get(CANCEL_CHECK_MILLIS, MILLISECONDS);
            } catch (java.util.concurrent.TimeoutException stillWaiting) {
                // The call has a timeout of its own.
            } catch (ExecutionException e) {
                throw e.getCause() instanceof KafkaException failure ? failure : new KafkaException(e.getCause());
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            }
        }
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
