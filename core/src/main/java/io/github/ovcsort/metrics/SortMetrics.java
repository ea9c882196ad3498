package io.github.ovcsort.metrics;

import io.github.ovcsort.SortStats;
import io.github.ovcsort.SortStats.Outcome;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.BaseUnits;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Records each sort that ends. Any number of sorts may share one instance.
 *
 * <pre>{@code
 * SortOptions options = SortOptions.defaults().onFinish(SortMetrics.of(registry, "orders"));
 * }</pre>
 */
public final class SortMetrics implements Consumer<SortStats> {
    private final Map<Outcome, Timer> durations = new EnumMap<>(Outcome.class);
    private final Counter recordsIn;
    private final Counter recordsOut;
    private final Counter runs;
    private final Counter spilled;
    private final DistributionSummary passes;
    private final DistributionSummary memory;

    /** Registering takes the registry's lock, so it is all done here and not when a sort ends. */
    private SortMetrics(MeterRegistry registry, Tags tags) {
        for (Outcome outcome : EnumSet.complementOf(EnumSet.of(Outcome.RUNNING))) {
            durations.put(
                    outcome,
                    Timer.builder("ovc.sort.duration")
                            .description("Sorts that have ended, from their start to their last signal")
                            .tags(tags.and("outcome", outcome.name().toLowerCase(Locale.ROOT)))
                            .register(registry));
        }
        recordsIn = Counter.builder("ovc.sort.records.in")
                .description("Elements taken from sources")
                .tags(tags)
                .register(registry);
        recordsOut = Counter.builder("ovc.sort.records.out")
                .description("Elements delivered")
                .tags(tags)
                .register(registry);
        runs = Counter.builder("ovc.sort.runs")
                .description("Runs formed on disk")
                .tags(tags)
                .register(registry);
        spilled = Counter.builder("ovc.sort.spilled")
                .description("Bytes written to spill files")
                .baseUnit(BaseUnits.BYTES)
                .tags(tags)
                .register(registry);
        passes = DistributionSummary.builder("ovc.sort.merge.passes")
                .description("Merge passes of each sort")
                .tags(tags)
                .register(registry);
        memory = DistributionSummary.builder("ovc.sort.memory.peak")
                .description("The most memory that each sort claimed")
                .baseUnit(BaseUnits.BYTES)
                .tags(tags)
                .register(registry);
    }

    /** Registers the meters, with {@code name} as their {@code name} tag. Pass the result to {@code onFinish}. */
    public static SortMetrics of(MeterRegistry registry, String name) {
        return new SortMetrics(registry, Tags.of("name", name));
    }

    /** Records a sort that has ended. A progress report is ignored, since its figures will come again. */
    @Override
    public void accept(SortStats stats) {
        Timer duration = durations.get(stats.outcome());
        if (duration != null) {
            duration.record(stats.elapsed());
            recordsIn.increment((double) stats.recordsIn());
            recordsOut.increment((double) stats.recordsOut());
            runs.increment((double) stats.runs());
            spilled.increment((double) stats.spilledBytes());
            passes.record(stats.mergePasses());
            memory.record((double) stats.peakMemoryBytes());
        }
    }
}
