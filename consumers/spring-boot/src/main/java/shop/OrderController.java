package shop;

import static org.springframework.http.HttpStatus.BAD_REQUEST;
import static org.springframework.http.MediaType.APPLICATION_JSON_VALUE;

import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.reactor.OvcSort;
import java.util.List;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Flux;

/** Streams orders in the order that the client asks for, as in {@code /orders?sort=city,asc&sort=total,desc}. */
@RestController
class OrderController {
    /** The driver's queue holds 256 messages, and can overflow when demand comes from another thread. A fetch fits in it. */
    static final int FETCH_SIZE = 250;

    private static final List<String> SORTABLE = List.of("id", "city", "total");

    private final DatabaseClient db;
    private final SortOptions options;

    OrderController(DatabaseClient db, SortOptions options) {
        this.db = db;
        this.options = options;
    }

    /** WebFlux streams the array. With NDJSON it would leak Netty's buffers when a client disconnects. */
    @GetMapping(path = "/orders", produces = APPLICATION_JSON_VALUE)
    Flux<Order> orders(
            @RequestParam(defaultValue = "") List<String> sort, @RequestParam(defaultValue = "0") long after) {
        return db.sql("select * from orders where id > :after")
                .bind("after", after)
                .filter(statement -> statement.fetchSize(FETCH_SIZE))
                .mapProperties(Order.class)
                .all()
                .transform(OvcSort.by(keyOf(sort), options));
    }

    static SortKey<Order> keyOf(List<String> sort) {
        try {
            return SortKey.properties(Order.class, sort, SORTABLE);
        } catch (IllegalArgumentException e) {
            throw new ResponseStatusException(BAD_REQUEST, e.getMessage());
        }
    }
}
