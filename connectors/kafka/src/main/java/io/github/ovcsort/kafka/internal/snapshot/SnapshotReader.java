package io.github.ovcsort.kafka.internal.snapshot;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.files.internal.bridge.ReadingFlux;
import io.github.ovcsort.files.internal.resume.SavedState;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.client.ClientErrors;
import io.github.ovcsort.kafka.internal.client.Compaction;
import io.github.ovcsort.kafka.internal.client.Deadline;
import io.github.ovcsort.kafka.internal.client.TopicAddress;
import io.github.ovcsort.kafka.internal.client.TopicAdmin;
import io.github.ovcsort.kafka.internal.manifest.Coverage;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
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
 * <p>A partition is done when the consumer's position has reached its target. The last record cannot tell that: the last
 * offsets may be a transaction's marker, aborted, or compacted away.
 */
public final class SnapshotReader implements ReadingFlux.Cursor<ConsumerRecord<byte[], byte[]>> {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration CLOSING = Duration.ofMillis(200);

    /** Hears how many of the snapshot's offsets have been passed. The total can rise. */
    @FunctionalInterface
    public interface OffsetListener {
        void passed(long offsets, long total);
    }

    /** What exists once the brokers have answered. */
    private record Session(Snapshot snapshot, Compaction compaction, Gaps gaps) {}

    private final Selection selection;
    private final TopicAddress topic;
    private final boolean latestPerKey;
    private final OffsetListener listener;
    private final java.util.function.Consumer<String> notices;
    private final ClientErrors errors;
    private final Map<TopicPartition, PartitionProgress> unfinished = new LinkedHashMap<>();
    private final Queue<ConsumerRecord<byte[], byte[]>> inHand = new ArrayDeque<>();

    private volatile @Nullable Consumer<byte[], byte[]> consumer;
    private volatile boolean cancelled;
    private @Nullable Snapshot restored;
    private @Nullable Session session;
    private long passed;
    private long total;

    /**
     * @param latestPerKey whether the caller keeps only each key's latest record. The snapshot must then be a state that
     *     the topic really had, and an increment also gives those exported records that lie among deferred ones.
     */
    public SnapshotReader(
            Selection selection,
            boolean latestPerKey,
            OffsetListener listener,
            java.util.function.Consumer<String> notices) {
        this.selection = selection;
        this.topic = selection.address();
        this.latestPerKey = latestPerKey;
        this.listener = listener;
        this.notices = notices;
        this.errors = new ClientErrors(topic);
    }

    /** The next record, or null at the end. The first call connects and fixes the ends. */
    @Override
    public @Nullable ConsumerRecord<byte[], byte[]> next() {
        open();
        while (inHand.isEmpty() && hasMore()) {
            explainingErrors(this::advance);
        }
        return inHand.poll();
    }

    /** Connects and fixes the ends, unless that has been done. */
    public void open() {
        if (session == null) {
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
            explainingErrors(this::advance);
        }
        return inHand.poll();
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
        Deadline deadline = topic.deadline();
        Consumer<byte[], byte[]> client = new KafkaConsumer<>(topic.config().forConsumer());
        consumer = client;
        checkCancelled();
        Bounds bounds = new Bounds(client, selection, deadline);
        int count = bounds.countPartitions();
        try (TopicAdmin admin = new TopicAdmin(topic, deadline, this::checkCancelled)) {
            TopicAdmin.Description found = admin.describe();
            if (found == null) {
                throw errors.unknownTopic();
            }
            if (restored != null && !restored.topicId.equals(found.id())) {
                throw errors.otherThanCheckpoint(found.id(), restored.topicId);
            }
            Compaction compaction = admin.compaction();
            // A broker may not have heard of the newest partitions yet.
            Snapshot snapshot = restored != null
                    ? restored
                    : plan(bounds, admin, found.id(), bounds.choose(Math.max(count, found.partitions())));
            snapshot.partitions.forEach(this::track);
            if (restored != null) {
                bounds.requireStillThere(unfinished, admin);
            }
            session = new Session(snapshot, compaction, new Gaps(selection, compaction, snapshot.time, latestPerKey));
        }
        Increment increment = Increment.of(selection);
        if (increment != null) {
            increment.remarkOnUnchecked(session().compaction(), notices);
        }
        client.assign(unfinished.keySet());
        unfinished.forEach(
                (partition, progress) -> Bounds.seek(client, partition, progress.position, progress.leaderEpoch));
        report();
    }

    private Snapshot plan(Bounds bounds, TopicAdmin admin, String topicId, List<TopicPartition> partitions) {
        long time = System.currentTimeMillis();
        Increment increment = Increment.of(selection);
        if (increment != null) {
            increment.checkTopic(topicId);
        }
        // A past state is exact only if no gap goes unseen.
        boolean pastState = latestPerKey && selection.to() != null;
        List<PartitionProgress> plans = increment == null
                ? bounds.plan(partitions, admin, /* mayUseIndex= */ !pastState)
                : bounds.plan(partitions, admin, increment);
        return new Snapshot(selection, latestPerKey, topicId, time, plans);
    }

    private void track(PartitionProgress progress) {
        total += progress.target - progress.first;
        passed += progress.offsetsPassed();
        if (!progress.isDone()) {
            unfinished.put(topic.partition(progress.partition), progress);
        }
    }

    /** Polls until some partition has moved on, for no longer than the timeout. */
    private void advance() {
        Deadline deadline = topic.deadline();
        long before = passed;
        while (passed == before) {
            if (deadline.hasPassed()) {
                PartitionProgress stuck = unfinished.values().iterator().next();
                throw errors.stalled(stuck.partition, stuck.position);
            }
            ConsumerRecords<byte[], byte[]> polled = client().poll(POLL);
            for (TopicPartition partition : List.copyOf(polled.isEmpty() ? unfinished.keySet() : polled.partitions())) {
                take(partition, polled.records(partition));
            }
        }
        report();
    }

    private void take(TopicPartition partition, List<ConsumerRecord<byte[], byte[]>> polled) {
        PartitionProgress progress = requireNonNull(unfinished.get(partition));
        Snapshot snapshot = session().snapshot();
        passed -= progress.offsetsPassed();
        total -= progress.target;
        long position = positionOf(partition);
        for (ConsumerRecord<byte[], byte[]> record : polled) {
            moveTo(record.offset(), progress, partition, position);
            if (!progress.isDone() && snapshot.take(progress, record)) {
                inHand.add(record);
            }
        }
        if (!polled.isEmpty()) {
            // Epochs never fall along a log, so that of the last record also holds for all offsets before it.
            int epoch = polled.get(polled.size() - 1).leaderEpoch().orElse(PartitionProgress.NONE);
            progress.leaderEpoch = Math.max(progress.leaderEpoch, epoch);
        }
        moveTo(position, progress, partition, position);
        passed += progress.offsetsPassed();
        total += progress.target;
        if (progress.isDone()) {
            session().gaps().checkTakenUp(progress);
            unfinished.remove(partition);
            client().pause(List.of(partition));
        }
    }

    /** Passes any gap before {@code next}. {@code position} is the consumer's, after the poll that showed the gap. */
    private void moveTo(long next, PartitionProgress progress, TopicPartition partition, long position) {
        if (next > progress.position && !progress.isDone()) {
            session().gaps().meet(progress, next, () -> stableEnd(partition, position));
            progress.position = next;
        }
    }

    /** After a change of leader there is none, until the new one has confirmed it. */
    private long positionOf(TopicPartition partition) {
        try {
            return client().position(partition, Duration.ZERO);
        } catch (TimeoutException unconfirmed) {
            return PartitionProgress.NONE;
        }
    }

    /** The last stable offset. The lag is as of the latest fetch, so it takes no request. */
    private long stableEnd(TopicPartition partition, long position) {
        OptionalLong lag = position == PartitionProgress.NONE ? OptionalLong.empty() : client().currentLag(partition);
        if (lag.isPresent()) {
            return position + lag.getAsLong();
        }
        Long end = client().endOffsets(List.of(partition), topic.timeout()).get(partition);
        if (end == null) {
            throw errors.noOffsets(partition.partition());
        }
        return end;
    }

    /** At the end, also makes sure that the offsets and the records were all of one topic. */
    private void report() {
        listener.passed(passed, total);
        if (!unfinished.isEmpty()) {
            return;
        }
        for (PartitionProgress progress : session().snapshot().partitions) {
            if (progress.needsRecount) {
                session().gaps().checkRecount(progress, recount(progress));
            }
        }
        close();
        try (TopicAdmin admin = new TopicAdmin(topic, topic.deadline(), this::checkCancelled)) {
            TopicAdmin.Description found = admin.describe();
            if (found == null || !found.id().equals(session().snapshot().topicId)) {
                throw errors.replaced();
            }
        }
    }

    /** Reads a partition's offsets once more, and counts the records that are there now. */
    private long recount(PartitionProgress progress) {
        TopicPartition partition = topic.partition(progress.partition);
        client().assign(List.of(partition));
        client().resume(List.of(partition));
        Bounds.seek(client(), partition, progress.first, progress.leaderEpoch);
        long records = 0;
        Deadline deadline = topic.deadline();
        for (long reached = progress.first; reached < progress.end; ) {
            for (ConsumerRecord<byte[], byte[]> record : client().poll(POLL)) {
                records += record.offset() < progress.end ? 1 : 0;
            }
            long position = positionOf(partition);
            if (position > reached) {
                reached = position;
                deadline = topic.deadline();
            } else if (deadline.hasPassed()) {
                throw errors.stalled(progress.partition, reached);
            }
        }
        return records;
    }

    private Consumer<byte[], byte[]> client() {
        return requireNonNull(consumer);
    }

    private Session session() {
        return requireNonNull(session);
    }

    /** Whether every record before the partitions' positions has been handed out, as {@link #save} needs. */
    public boolean isBetweenPolls() {
        return inHand.isEmpty();
    }

    public void save(SavedState.Writer state) {
        assert isBetweenPolls();
        session().snapshot().save(state);
    }

    /** Has {@link #open} go on with the snapshot that another reader has saved. */
    public void restore(SavedState.Reader saved) {
        restored = Snapshot.restore(selection, latestPerKey, saved);
    }

    public long offsetsPassed() {
        return passed;
    }

    public long totalOffsets() {
        return total;
    }

    /** How many of the snapshot's records have been fetched. */
    public long records() {
        return session().snapshot().records();
    }

    /** What the snapshot holds. It is known from {@link #open} on, but its ends can rise until all has been read. */
    public Coverage coverage() {
        return session().snapshot().coverage(session().compaction());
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
