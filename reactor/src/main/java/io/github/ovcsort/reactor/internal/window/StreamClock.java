package io.github.ovcsort.reactor.internal.window;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.held.Times;
import java.time.Instant;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The time of a stream: that of all its elements together or, with {@code perSource}, the least of its sources' times. */
final class StreamClock {
    /** A source with its timeline, a short name and its places in both collections. */
    private static final int SOURCE_BYTES = 384;

    private final EventTime<?> spec;
    private final Timeline whole;

    /** The sources that hold the stream back, from the longest silent on, and from the slowest on. */
    private final Map<@Nullable Object, Source> bySilence = new LinkedHashMap<>(16, 0.75f, true);

    private final TreeSet<Source> byTime = new TreeSet<>(
            Comparator.comparing((Source source) -> source.line.time()).thenComparingLong(source -> source.number));

    private Timeline slowest;
    private long sourcesEver;
    private boolean hasBegun;

    /** The latest time of a source that has fallen silent. */
    private Instant latestOfSilent = Instant.MIN;

    private final class Source {
        final Timeline line = new Timeline(spec);
        final long number = sourcesEver++;
        long heardAt;
    }

    StreamClock(EventTime<?> spec) {
        this.spec = spec;
        this.whole = new Timeline(spec);
        this.slowest = whole;
        spec.namedSources.forEach(name -> byTime.add(bySilence.computeIfAbsent(name, unused -> new Source())));
    }

    Instant time() {
        return slowest.time();
    }

    /** The time, less a leap that may still be taken back. */
    Instant settled() {
        return slowest.settled();
    }

    /** Takes in the time of an element, and returns a time that sound clocks have reached by then. */
    Instant observe(Instant time) {
        whole.observe(time, Instant.MIN);
        return whole.settled();
    }

    /** The same for an element of a source, which is heard at a moment of the {@link Silence}. */
    Instant observe(Instant time, @Nullable Object name, long moment) {
        if (!hasBegun) {
            // However long the consumer took to connect, the named sources are silent only from now on.
            bySilence.values().forEach(named -> named.heardAt = moment);
            hasBegun = true;
        }
        Source source = bySilence.computeIfAbsent(name, unused -> new Source());
        if (heapBytes() > spec.config.usableMemory() / 4) {
            throw new SortException("The function given to perSource has named " + Sizes.count(bySilence.size())
                    + " sources, which take a quarter of the budget. Have it return few values, such as partitions,"
                    + " set idle so that silent ones are forgotten, or raise memory.");
        }
        source.heardAt = moment;
        byTime.remove(source);
        source.line.observe(time, whole.settled());
        byTime.add(source);
        slowest = byTime.first().line;
        return Times.latest(source.line.settled(), observe(time));
    }

    /** Forgets the sources that were last heard at a moment or before, and returns the earliest moment of the others. */
    long forgetSilent(long upTo) {
        for (Iterator<Source> sources = bySilence.values().iterator(); hasBegun && sources.hasNext(); ) {
            Source source = sources.next();
            if (source.heardAt > upTo) {
                slowest = byTime.first().line;
                return source.heardAt;
            }
            sources.remove();
            byTime.remove(source);
            if (source.line.isEstablished() && !source.line.time().isAfter(Instant.now())) {
                latestOfSilent = Times.latest(latestOfSilent, source.line.time());
            }
        }
        return Long.MAX_VALUE;
    }

    /** The time up to which a silence of the whole stream flushes. Elements beyond it are refuted, or lie in the future. */
    Instant timeAtSilence() {
        whole.believeLeapers();
        return Times.latest(whole.time(), latestOfSilent);
    }

    /** Whether a longer silence could flush more. */
    boolean awaitsFuture() {
        return whole.hasLeapers();
    }

    long heapBytes() {
        return (long) SOURCE_BYTES * bySilence.size();
    }
}
