package shop;

import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SpillQuota;
import io.github.ovcsort.metrics.MemoryPoolMetrics;
import io.github.ovcsort.metrics.SortMetrics;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.File;
import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.unit.DataSize;

/** One set of options for all requests, so that their sorts share one pool and one disk quota. */
@Configuration
@EnableConfigurationProperties(SortConfiguration.Limits.class)
class SortConfiguration {
    @ConfigurationProperties("shop.sort")
    record Limits(
            DataSize memory,
            DataSize pool,
            Duration waitForPool,
            DataSize disk,
            File directory,
            Duration storeLifetime) {}

    @Bean
    SortOptions sortOptions(Limits limits, MeterRegistry registry) {
        MemoryPool pool = MemoryPool.of(limits.pool().toBytes());
        SpillQuota quota = SpillQuota.of(limits.disk().toBytes());
        MemoryPoolMetrics.of(pool, "shop").bindTo(registry);
        Gauge.builder("shop.sort.disk.used", quota, SpillQuota::usedBytes).register(registry);
        return SortOptions.defaults()
                .memory(limits.memory().toBytes())
                .pool(pool)
                .waitForPool(limits.waitForPool())
                .spillTo(limits.directory().toPath())
                .maxSpill(quota)
                .onFinish(SortMetrics.of(registry, "orders"));
    }
}
