package io.github.ovcsort.kafka.internal.snapshot;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.files.internal.flow.ReadingFlux;
import io.github.ovcsort.files.internal.resume.SavedState;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.client.ClientErrors;
import io.github.ovcsort.kafka.internal.client.Deadline;
import io.github.ovcsort.kafka.internal.client.TopicFacts;
import io.github.ovcsort.kafka.internal.manifest.PartitionRange;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;

/**
 * Reads one snapshot, and blocks. It belongs to one thread at a time, but for {@link #cancel}. The consumer is polled
 * only when a record is asked for and none is in hand, so nothing is fetched while there is no demand.
 *
 * <p>A partition is done when the consumer's position has reached its end. The last record cannot tell that: the last
 * offsets may be a transaction's marker, aborted, or compacted away.
 */
public final class SnapshotReader implements ReadingFlux.Cursor<ConsumerRecord<byte[], byte[]>> {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration CLOSING = Duration.ofMillis(200);

    /** Hears how many of the snapshot's offsets have been passed. */
    @FunctionalInterface
    public interface OffsetListener {
        void passed(long offsets, long total);
    }

    private final Selection selection;
    private final OffsetListener listener;
    private final ClientErrors errors;
    private final TopicFacts facts;
    private final @Nullable Increment increment;
    private final List<PartitionProgress> all = new ArrayList<>();
    private final Map<TopicPartition, PartitionProgress> unfinished = new LinkedHashMap<>();
    private final Queue<ConsumerRecord<byte[], byte[]>> inHand = new ArrayDeque<>();

    private volatile @Nullable Consumer<byte[], byte[]> consumer;
    private volatile boolean cancelled;
    private boolean opened;
    private boolean restored;
    private String topicId = "";
    private long passed;
    private long total;
    private long records;

    public SnapshotReader(Selection selection, OffsetListener listener) {
        this.selection = selection;
        this.listener = listener;
        this.errors = new ClientErrors(selection);
        this.facts = new TopicFacts(selection, () -> cancelled);
        this.increment = selection.increment();
    }

    /** The next record, or null at the end. The first call connects and fixes the ends. */
    @Override
    public @Nullable ConsumerRecord<byte[], byte[]> next() {
        open();
        while (inHand.isEmpty() && hasMore()) {
            poll();
        }
        return inHand.poll();
    }

    /** Connects and fixes the ends, unless that has been done. */
    public void open() {
        if (!opened) {
            opened = true;
            explainingErrors(this::connect);
        }
    }

    /** Whether any record is in hand, or any offset has yet to be passed. */
    public boolean hasMore() {
        return !inHand.isEmpty() || !unfinished.isEmpty();
    }

    /** As {@link #next} while it {@link #hasMore}, but gives null as soon as offsets have passed without a record. */
    public @Nullable ConsumerRecord<byte[], byte[]> nextOrSkip() {
        if (inHand.isEmpty()) {
            poll();
        }
        return inHand.poll();
    }

    private void poll() {
        explainingErrors(() -> advance(requireNonNull(consumer)));
    }

    private void explainingErrors(Runnable clientCalls) {
        try {
            clientCalls.run();
        } catch (WakeupException e) {
            throw new CancellationException();
        } catch (KafkaException e) {
            throw errors.explain(e);
        } catch (Error e) {
            TopicException known = errors.missingCode(e);
            if (known != null) {
                throw known;
            }
            throw e;
        }
    }

    private void connect() {
        Deadline deadline = Deadline.after(selection.timeout());
        Consumer<byte[], byte[]> client = new KafkaConsumer<>(selection.config().forConsumer());
        consumer = client;
        checkCancelled();
        Bounds bounds = new Bounds(client, selection, deadline);
        int count = bounds.countPartitions();
        TopicFacts.Description topic = facts.describe(deadline);
        if (topic == null) {
            throw errors.unknownTopic();
        }
        if (!restored) {
            topicId = topic.id();
            if (increment != null) {
                increment.checkTopic(topicId);
            }
            // A broker may not have heard of the newest partitions yet.
            List<TopicPartition> partitions = bounds.choose(Math.max(count, topic.partitions()));
            client.assign(partitions);
            bounds.plans(partitions).forEach(plan -> all.add(new PartitionProgress(plan)));
        } else if (!topic.id().equals(topicId)) {
            throw errors.otherThanCheckpoint(topic.id(), topicId);
        }
        for (PartitionProgress progress : all) {
            PartitionRange range = progress.range;
            total += range.end() - range.start();
            passed += progress.offsetsPassed();
            if (progress.position < range.end()) {
                unfinished.put(new TopicPartition(selection.topic(), range.partition()), progress);
            }
        }
        client.assign(unfinished.keySet());
        if (restored) {
            bounds.requireStillThere(unfinished);
        }
        unfinished.forEach((partition, progress) -> client.seek(partition, progress.position));
        report();
    }

    /** Polls until some partition has moved on, for no longer than the timeout. */
    private void advance(Consumer<byte[], byte[]> client) {
        Deadline deadline = Deadline.after(selection.timeout());
        long before = passed;
        while (passed == before) {
            if (deadline.hasPassed()) {
                var stuck = unfinished.entrySet().iterator().next();
                throw errors.stalled(stuck.getKey().partition(), stuck.getValue().position);
            }
            ConsumerRecords<byte[], byte[]> polled = client.poll(POLL);
            for (TopicPartition partition : List.copyOf(polled.isEmpty() ? unfinished.keySet() : polled.partitions())) {
                take(client, partition, polled.records(partition));
            }
        }
        report();
    }

    /** At the end, also makes sure that the offsets and the records were all of one topic. */
    private void report() {
        listener.passed(passed, total);
        if (unfinished.isEmpty()) {
            close();
            TopicFacts.Description topic = facts.describe(Deadline.after(selection.timeout()));
            if (topic == null || !topic.id().equals(topicId)) {
                throw errors.replaced();
            }
        }
    }

    private void take(Consumer<?, ?> client, TopicPartition partition, List<ConsumerRecord<byte[], byte[]>> polled) {
        PartitionProgress progress = requireNonNull(unfinished.get(partition));
        long position = progress.position;
        for (ConsumerRecord<byte[], byte[]> record : polled) {
            position = record.offset() + 1;
            progress.tooEarly &= record.offset() >= progress.range.end() || selection.isTooEarly(record.timestamp());
            if (record.offset() < progress.range.end() && selection.admits(record.timestamp())) {
                inHand.add(record);
                records++;
            }
        }
        try {
            position = client.position(partition, Duration.ZERO);
        } catch (TimeoutException unconfirmed) {
            // After a change of leader the position is withheld until the new one has confirmed it.
        }
        passed += Math.min(position, progress.range.end()) - progress.position;
        progress.position = position;
        if (position >= progress.range.end()) {
            unfinished.remove(partition);
            client.pause(List.of(partition));
        }
    }

    /** Whether every record before the partitions' positions has been handed out, as {@link #save} needs. */
    public boolean isBetweenPolls() {
        return inHand.isEmpty();
    }

    public void save(SavedState.Writer state) {
        assert isBetweenPolls();
        state.put(topicId).put(records).put(all.size());
        all.forEach(progress -> progress.save(state));
    }

    /** Has {@link #open} go on with the snapshot that another reader has saved, up to the same ends. */
    public void restore(SavedState.Reader saved) {
        restored = true;
        topicId = saved.takeText();
        records = saved.takeLong();
        for (int left = saved.takeInt(); left > 0; left--) {
            all.add(new PartitionProgress(saved));
        }
    }

    public long offsetsPassed() {
        return passed;
    }

    public long totalOffsets() {
        return total;
    }

    /** How many of the snapshot's records have been fetched. */
    public long records() {
        return records;
    }

    /** Known once {@link #next} has returned null, as is {@link #topicId}. */
    public List<PartitionRange> ranges() {
        List<PartitionRange> read = all.stream().map(PartitionProgress::covered).toList();
        return increment == null ? read : increment.carryOver(read);
    }

    /** Null if the broker does not tell. */
    public @Nullable String cleanupPolicy() {
        try {
            return facts.cleanupPolicy(Deadline.after(selection.timeout()));
        } catch (KafkaException e) {
            throw errors.explain(e);
        }
    }

    public String topicId() {
        return topicId;
    }

    /** Ends any wait with a {@link CancellationException}. Any thread may call it, and it does not block. */
    public void cancel() {
        cancelled = true;
        Consumer<?, ?> client = consumer;
        if (client != null) {
            client.wakeup();
        }
    }

    public void checkCancelled() {
        if (cancelled) {
            throw new CancellationException();
        }
    }

    @Override
    @SuppressWarnings("deprecation") // Its successor is missing before kafka-clients 4.1.
    public void close() {
        Consumer<?, ?> client = consumer;
        consumer = null;
        if (client != null) {
            try {
                client.close(CLOSING);
            } catch (KafkaException ignored) {
                // It releases everything before it throws, and it had nothing to commit.
            }
        }
    }
}
