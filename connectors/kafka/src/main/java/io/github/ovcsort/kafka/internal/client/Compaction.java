package io.github.ovcsort.kafka.internal.client;

import java.time.Duration;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/**
 * What a topic's settings allow the log cleaner.
 *
 * @param known false if the broker does not tell, as to a user without the right DescribeConfigs
 * @param enabled whether the topic is compacted, or may be
 * @param deleteRetentionMs how long a tombstone stays once the cleaner has first passed it
 * @param minLagMs the age, by its timestamp, below which the cleaner does not look at a record
 */
public record Compaction(boolean known, boolean enabled, long deleteRetentionMs, long minLagMs) {
    /** A topic that may be compacted, with Kafka's default settings. */
    static final Compaction UNKNOWN =
            new Compaction(false, true, Duration.ofDays(1).toMillis(), 0);

    static Compaction of(@Nullable Config config) {
        String policy = valueOf(config, TopicConfig.CLEANUP_POLICY_CONFIG);
        String retention = valueOf(config, TopicConfig.DELETE_RETENTION_MS_CONFIG);
        String lag = valueOf(config, TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG);
        if (policy == null) {
            return UNKNOWN;
        }
        return new Compaction(
                true,
                policy.contains(TopicConfig.CLEANUP_POLICY_COMPACT),
                retention == null ? UNKNOWN.deleteRetentionMs : Long.parseLong(retention),
                lag == null ? UNKNOWN.minLagMs : Long.parseLong(lag));
    }

    private static @Nullable String valueOf(@Nullable Config config, String name) {
        ConfigEntry entry = config == null ? null : config.get(name);
        return entry == null ? null : entry.value();
    }

    /**
     * These settings, for records that may also have been cleaned under earlier ones. A tombstone's expiry is fixed when
     * the cleaner first passes it, so raising the retention later does not save it.
     *
     * @param earlierRetentionMs null unless the topic was known to be compacted then
     */
    public Compaction orEarlier(@Nullable Long earlierRetentionMs) {
        if (earlierRetentionMs == null) {
            return this;
        }
        long shortest = known && enabled ? Math.min(deleteRetentionMs, earlierRetentionMs) : earlierRetentionMs;
        return new Compaction(known, true, shortest, minLagMs);
    }
}
