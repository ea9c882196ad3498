package shop;

import static org.springframework.http.MediaType.APPLICATION_NDJSON_VALUE;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.reactor.OvcSort;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;

/** Streams sorted results that are larger than its heap. */
@SpringBootApplication
@RestController
public class Service {
    static final int COUNT = 60_000;
    /** Prime to the count, so that its multiples visit every id once, out of order. */
    private static final long STRIDE = 37_087;

    public record Order(int id, String note) {}

    public static class Customer {
        private int id;
        private String note;

        public int getId() {
            return id;
        }

        public String getNote() {
            return note;
        }

        static Customer of(int id) {
            Customer customer = new Customer();
            customer.id = id;
            customer.note = note(id);
            return customer;
        }
    }

    /** The statistics of the sorts that have ended. */
    final BlockingQueue<SortStats> finished = new LinkedBlockingQueue<>();

    private final SortOptions options;

    Service(@Value("${spill}") String spill) {
        options = SortOptions.defaults().spillTo(Path.of(spill)).onFinish(finished::add);
    }

    @GetMapping(path = "/records", produces = APPLICATION_NDJSON_VALUE)
    Flux<Order> records() {
        return ids().map(id -> new Order(id, note(id))).transform(OvcSort.by(Order::id, options));
    }

    @GetMapping(path = "/beans", produces = APPLICATION_NDJSON_VALUE)
    Flux<Customer> beans() {
        return ids().map(Customer::of).transform(OvcSort.by(Customer::getId, options));
    }

    /** Its source never completes, so it never answers. */
    @GetMapping(path = "/stalled", produces = APPLICATION_NDJSON_VALUE)
    Flux<Customer> stalled() {
        return ids().concatWith(Flux.never()).map(Customer::of).transform(OvcSort.by(Customer::getId, options));
    }

    static String note(int id) {
        return Integer.toString(1_000_000 + id).repeat(140);
    }

    private static Flux<Integer> ids() {
        return Flux.range(0, COUNT).map(i -> (int) (i * STRIDE % COUNT));
    }
}
