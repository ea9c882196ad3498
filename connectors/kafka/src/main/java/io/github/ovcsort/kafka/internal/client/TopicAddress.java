package io.github.ovcsort.kafka.internal.client;

import io.github.ovcsort.internal.bytes.Texts;
import java.time.Duration;
import org.apache.kafka.common.TopicPartition;

/**
 * A topic, and the way to it.
 *
 * @param timeout the longest wait without progress
 */
public record TopicAddress(ClientConfig config, String name, Duration timeout) {
    public TopicPartition partition(int number) {
        return new TopicPartition(name, number);
    }

    /** The end of a wait that starts now. */
    public Deadline deadline() {
        return Deadline.after(timeout);
    }

    /** How messages name a record. */
    public String place(int partition, long offset) {
        return "Topic " + Texts.quote(name) + ", partition " + partition + ", offset " + offset;
    }
}
