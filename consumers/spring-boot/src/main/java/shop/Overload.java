package shop;

import static org.springframework.http.HttpStatus.SERVICE_UNAVAILABLE;

import io.github.ovcsort.error.PoolExhaustedException;
import io.github.ovcsort.error.SortException;
import io.github.ovcsort.error.SpillException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** Answers 503 when a sort finds no room. */
@RestControllerAdvice
class Overload {
    private static final Logger LOG = LoggerFactory.getLogger(Overload.class);

    /** The message names limits and directories, so it goes to the log and not to the client. */
    @ExceptionHandler({PoolExhaustedException.class, SpillException.class})
    ProblemDetail overloaded(SortException e) {
        LOG.warn("A sort failed: {}", e.getMessage());
        return ProblemDetail.forStatusAndDetail(SERVICE_UNAVAILABLE, "There is no room to sort now. Try again later.");
    }
}
