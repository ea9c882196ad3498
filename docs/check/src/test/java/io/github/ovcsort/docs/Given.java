package io.github.ovcsort.docs;

import io.github.ovcsort.SortOptions;
import io.micrometer.core.instrument.MeterRegistry;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.slf4j.Logger;
import reactor.core.publisher.Flux;

/** The reader's own classes and variables, which a Java block may use without declaring them. Only their types count. */
public abstract class Given {
    public record Customer(long id, String name) {}

    public record Order(
            long id,
            long customerId,
            Customer customer,
            String country,
            BigDecimal total,
            Instant placedAt,
            String note) {}

    public record Event(Instant time, int partition) {}

    public record Rule(int priority, Pattern pattern) {}

    public record Release(Version version) {}

    public interface Version extends Comparable<Version> {
        int major();

        int minor();
    }

    /** Has the methods of a Protobuf message. */
    public record Trade(long getPrice) {
        public static Trade parseFrom(byte[] bytes) {
            return new Trade(bytes[0]);
        }

        public byte[] toByteArray() {
            return new byte[] {(byte) getPrice};
        }
    }

    protected Flux<Order> orders;
    protected Flux<Order> yesterday;
    protected Flux<Customer> customers;
    protected Flux<Event> events;
    protected Flux<Event> europe;
    protected Flux<Event> asia;
    protected Flux<Event> america;
    protected List<Event> lateEvents;
    protected Flux<Rule> rules;
    protected Flux<Trade> trades;
    protected Flux<String> words;
    protected Flux<ConsumerRecord<String, Order>> records;
    protected SortOptions options;
    protected Path file;
    protected Logger log;
    protected MeterRegistry registry;

    /** What a block that calls {@code SparkSort} is given. */
    @SuppressWarnings("HidingField")
    public abstract static class OnSpark extends Given {
        protected JavaSparkContext context;
        protected JavaRDD<Order> orders;
    }

    /** The block's statements. */
    public abstract void run() throws Exception;
}
