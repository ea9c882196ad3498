package io.github.ovcsort.kafka.internal.export;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.error.RecordTooLargeException;
import io.github.ovcsort.error.SpillException;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.internal.bytes.OptionException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Wording;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.facade.Facades;
import io.github.ovcsort.internal.records.RecordLimit;
import io.github.ovcsort.kafka.internal.record.PackedRecord;

/** Divides an export's memory and spill limit among its sorts, and words their limits in terms of the whole. */
final class SortBudgets {
    private static final String WHY_TWO = "Latest-per-key takes two sorts here, and each gets half";

    final SortConfig forOneSort;

    /** What Parquet's writer has: the half of the first sort, which has ended by then, or one of its own. */
    final long forParquet;

    private final ExportSpec spec;
    private final SortConfig whole;
    private final int sorts;
    private final int shares;
    private final int recordLimit;

    SortBudgets(ExportSpec spec) {
        this.spec = spec;
        this.whole = Facades.unwrap(spec.options);
        this.sorts = spec.latestPerKey && !spec.writesLatestDirectly() ? 2 : 1;
        this.shares = spec.parquet ? 2 : sorts;
        this.forParquet = whole.memory() / shares;
        if (whole.memory() / shares < RecordLimit.MIN_MEMORY) {
            throw new OptionException((sorts > 1 ? WHY_TWO : "Parquet's row groups take half") + " of the "
                    + Sizes.format(whole.memory()) + " budget. Set memory to "
                    + Sizes.format((long) shares * RecordLimit.MIN_MEMORY) + " or more.");
        }
        SortOptions share = spec.options.memory(whole.memory() / shares);
        share = spec.resumeIn == null ? share : share.spillTo(spec.resumeIn);
        this.forOneSort = Facades.unwrap(limitsSpill() ? share.maxSpill(whole.maxSpill() / sorts) : share);
        this.recordLimit = forOneSort.recordLimit().bytes();
    }

    private boolean limitsSpill() {
        return whole.maxSpill() != Long.MAX_VALUE;
    }

    /** Refuses a record that is too large, with a leading column of so many bytes. */
    void checkSize(PackedRecord record, int columnBytes) {
        long bytes = (long) record.length() + columnBytes;
        if (bytes > recordLimit) {
            // The advice leaves room for a second sort's timestamp.
            throw new RecordTooLargeException(spec.selection.place(record.partition(), record.offset())
                    + ": the record and its sort key are over the limit of " + Sizes.format(recordLimit) + " (1/"
                    + shares * RecordLimit.RECORDS_IN_BUDGET + " of the " + Sizes.format(whole.memory())
                    + " budget). Set memory to " + Sizes.format(shares * RecordLimit.minimumMemory(bytes + Long.BYTES))
                    + " or more.");
        }
    }

    SpillException explain(SpillException failure) {
        return sorts > 1 && limitsSpill()
                ? new SpillException(Wording.of(failure) + " " + WHY_TWO + " of " + OptionName.MAX_SPILL + ".", failure)
                : failure;
    }
}
