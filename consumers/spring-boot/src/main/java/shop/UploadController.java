package shop;

import static org.springframework.http.HttpStatus.BAD_REQUEST;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.files.Csv;
import io.github.ovcsort.files.FileOptions;
import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.reactor.OvcSort;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.ProblemDetail;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Answers an upload of orders with the same orders by their totals. The header {@code Bad-Rows} counts those left out. */
@RestController
class UploadController {
    private static final Logger LOG = LoggerFactory.getLogger(UploadController.class);

    /** These limits bound what one client can make the service hold and log. */
    private static final FileOptions CSV =
            FileOptions.defaults().header(Order.class).maxRowBytes(64 * 1024).maxBadRows(1000);

    private final SortOptions options;

    UploadController(SortOptions options) {
        this.options = options;
    }

    @PostMapping(path = "/orders/sorted", consumes = "text/csv", produces = "text/csv")
    Flux<ByteBuffer> sort(@RequestBody Flux<ByteBuffer> upload, ServerHttpResponse response) {
        AtomicLong badRows = new AtomicLong();
        FileOptions csv = CSV.onBadRow(row -> {
            badRows.incrementAndGet();
            LOG.info("Left out: {}", row.reason());
        });
        // A sort emits nothing before its input has ended, so the count is complete by then.
        response.beforeCommit(
                () -> Mono.fromRunnable(() -> response.getHeaders().set("Bad-Rows", badRows.toString())));
        Flux<Order> sorted = Csv.decode(upload, Order.class, csv).transform(OvcSort.by(Order::total, options));
        return Csv.encode(sorted, csv);
    }

    @ExceptionHandler(FileException.class)
    ProblemDetail unreadable(FileException e) {
        return ProblemDetail.forStatusAndDetail(BAD_REQUEST, e.getMessage());
    }
}
