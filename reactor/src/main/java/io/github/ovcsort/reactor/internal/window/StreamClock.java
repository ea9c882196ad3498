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
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The time of a stream: that of all its elements together or, with {@code perSource}, the least of its sources' times. */
final class StreamClock<T> {
    /** A source with its timeline, a short name and its places in both collections. */
    private static final int SOURCE_BYTES = 384;

    private final EventTime<T> spec;
    private final Timeline whole;

    /** The sources that hold the stream back, from the longest silent on, and from the slowest on. */
    private final Map<@Nullable Object, Source> bySilence = new LinkedHashMap<>(16, 0.75f, true);

    private final TreeSet<Source> byTime = new TreeSet<>(
            Comparator.comparing((Source source) -> source.line.time()).thenComparingLong(source -> source.number));

    private Timeline slowest;
    private long sourcesEver;

    /** The latest time of a source that has fallen silent. */
    private Instant latestOfSilent = Instant.MIN;

    private final class Source {
        final Timeline line = new Timeline(spec);
        final long number = sourcesEver++;
        long heardAt;
    }

    StreamClock(EventTime<T> spec) {
        this.spec = spec;
        this.whole = new Timeline(spec);
        this.slowest = whole;
    }

    Instant time() {
        return slowest.time();
    }

    /** The time, less a leap that may still be taken back. */
    Instant settled() {
        return slowest.settled();
    }

    /** Takes in an element, heard at a moment of the {@link Silence}, and returns a time that sound clocks have reached. */
    Instant observe(T element, Instant time, long moment) {
        Function<? super T, ?> sourceOf = spec.sourceOf();
        Instant ofSource = sourceOf == null ? Instant.MIN : observeSource(sourceOf.apply(element), time, moment);
        whole.observe(time, Instant.MIN);
        return Times.latest(ofSource, whole.settled());
    }

    private Instant observeSource(@Nullable Object name, Instant time, long moment) {
        if (sourcesEver == 0) {
            // However long the consumer took to connect, the named sources are silent only from now on.
            spec.sources().forEach(named -> byTime.add(hear(named, moment)));
        }
        Source source = hear(name, moment);
        byTime.remove(source);
        source.line.observe(time, whole.settled());
        byTime.add(source);
        slowest = byTime.first().line;
        return source.line.settled();
    }

    private Source hear(@Nullable Object name, long moment) {
        Source source = bySilence.computeIfAbsent(name, unused -> new Source());
        if (heapBytes() > spec.config().usableMemory() / 4) {
            throw new SortException("The function given to perSource has named " + Sizes.count(bySilence.size())
                    + " sources, which take a quarter of the budget. Have it return few values, such as partitions,"
                    + " set idle so that silent ones are forgotten, or raise memory.");
        }
        source.heardAt = moment;
        return source;
    }

    /** Forgets the sources that were last heard at a moment or before, and returns the earliest moment of the others. */
    long forgetSilent(long upTo) {
        for (Iterator<Source> sources = bySilence.values().iterator(); sources.hasNext(); ) {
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
