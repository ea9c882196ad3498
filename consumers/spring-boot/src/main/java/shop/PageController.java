package shop;

import static org.springframework.http.HttpStatus.BAD_REQUEST;

import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Scheduler;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.reactor.OvcSort;
import io.github.ovcsort.reactor.SortedStore;
import jakarta.annotation.PreDestroy;
import java.util.List;
import org.springframework.http.ResponseEntity;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/**
 * Serves pages of orders, as in {@code /orders/page?sort=total,desc&offset=5000&count=50}. Each order of the rows is sorted
 * once, into a store that all clients share until it expires.
 */
@RestController
class PageController {
    private static final int MOST_STORES = 8;
    private static final int LARGEST_PAGE = 200;

    private final AsyncLoadingCache<List<String>, SortedStore<Order>> stores;

    PageController(DatabaseClient db, SortOptions options, SortConfiguration.Limits limits) {
        Flux<Order> rows = db.sql("select * from orders order by id")
                .filter(statement -> statement.fetchSize(OrderController.FETCH_SIZE))
                .mapProperties(Order.class)
                .all();
        this.stores = Caffeine.newBuilder()
                .maximumSize(MOST_STORES)
                .expireAfterWrite(limits.storeLifetime())
                .scheduler(Scheduler.systemScheduler())
                .<List<String>, SortedStore<Order>>removalListener((sort, store, cause) -> store.close())
                .buildAsync((sort, executor) -> OvcSort.by(OrderController.keyOf(sort), options)
                        .store(rows)
                        .toFuture());
    }

    /** A store may expire while its page is read. The second try then sorts anew. */
    @GetMapping("/orders/page")
    Mono<ResponseEntity<List<Order>>> page(
            @RequestParam(defaultValue = "") List<String> sort,
            @RequestParam(defaultValue = "0") long offset,
            @RequestParam(defaultValue = "50") int count) {
        if (offset < 0 || count < 0 || count > LARGEST_PAGE) {
            throw new ResponseStatusException(
                    BAD_REQUEST, "Pass an offset of 0 or more, and a count from 0 to " + LARGEST_PAGE + ".");
        }
        // A client that leaves must not cancel a sort that others wait for.
        return Mono.fromFuture(() -> stores.get(sort), true)
                .flatMap(store -> store.page(offset, count)
                        .collectList()
                        .map(page -> ResponseEntity.ok()
                                .header("X-Total-Count", Long.toString(store.size()))
                                .body(page)))
                .retryWhen(Retry.max(1).filter(IllegalStateException.class::isInstance));
    }

    @PreDestroy
    void closeStores() {
        stores.synchronous().invalidateAll();
    }
}
