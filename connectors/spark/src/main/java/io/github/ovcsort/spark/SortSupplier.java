package io.github.ovcsort.spark;

import io.github.ovcsort.ExternalSort;
import io.github.ovcsort.error.SortException;
import io.github.ovcsort.internal.element.SortSpec;
import io.github.ovcsort.internal.facade.Facades;
import java.io.Serializable;
import java.util.Objects;
import org.apache.spark.api.java.function.Function0;

/** The user's supplier, which travels to the tasks in the place of the sort. */
record SortSupplier<T>(Function0<ExternalSort<T>> function) implements Serializable {
    /** Makes the sort, and refuses one that cannot be spread over machines. */
    SortSpec<T> spec() {
        SortSpec<T> spec = Facades.unwrap(Objects.requireNonNull(call(), "The supplier of the sort returned null."));
        if (spec.inArrivalOrder()) {
            throw new IllegalArgumentException("SparkSort gives its result in key order, and this sort is"
                    + " inArrivalOrder(). Leave that out, or number the elements with zipWithIndex() and sort the"
                    + " survivors by their numbers.");
        }
        if (spec.newCodec().references() != null) {
            throw new IllegalArgumentException("SparkSort sends elements to other machines, where a value that is held"
                    + " byReference() cannot follow. Leave that out, and pass a codec for its type.");
        }
        ByteKeys.refuseComparators(spec.key());
        return spec;
    }

    /** Whether a sort leaves one element for each key. */
    static boolean collapses(SortSpec<?> spec) {
        return spec.distinct() != null || spec.reducer() != null;
    }

    private ExternalSort<T> call() {
        try {
            return function.call();
        } catch (RuntimeException asItIs) {
            throw asItIs;
        } catch (Exception e) {
            throw new SortException("The supplier of the sort failed: " + e, e);
        }
    }
}
