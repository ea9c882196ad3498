package io.github.ovcsort.internal.records;

/** A piece of a sort's input, which any task can turn into records. Chunks count in the order in which they are offered. */
public interface Chunk {
    /** A chunk of records that have been made already. */
    static Chunk of(Batch records) {
        return of(records, () -> {});
    }

    /** The same, with a call for when all its records have been copied. */
    static Chunk of(Batch records, Runnable onCopied) {
        if (records.sink().room() > records.sink().size() / 4) {
            records.sink().trimTo(records.sink().size());
        }
        return new Chunk() {
            private int next;

            @Override
            public long size() {
                return records.footprint();
            }

            @Override
            public int largestRecord() {
                return records.largestRecord();
            }

            @Override
            public boolean readInto(Batch batch) {
                if (next == 0 && batch.addWhole(records)) {
                    next = records.count();
                }
                RecordView record = new RecordView();
                while (next < records.count() && !batch.isFull()) {
                    records.view(next++, record);
                    batch.add(record);
                }
                if (next < records.count()) {
                    return false;
                }
                onCopied.run();
                return true;
            }
        };
    }

    /** A chunk that ends the sort with an error, unless an earlier one does. */
    static Chunk failing(RuntimeException error) {
        return new Chunk() {
            @Override
            public long size() {
                return 0;
            }

            @Override
            public boolean readInto(Batch batch) {
                throw error;
            }
        };
    }

    /** The heap that it holds, and about the bytes of its records. It is asked once, when the chunk is offered. */
    long size();

    /** The size of its largest record, or 0 if that shows only as it is read. */
    default int largestRecord() {
        return 0;
    }

    /**
     * Adds its next records, for as long as the batch is not full. If some are left, it is called again with another
     * batch. If several chunks throw, the sort ends with the earliest one's error.
     *
     * @return whether it has added its last record
     */
    boolean readInto(Batch batch);

    /** Called in place of the next {@link #readInto}, if the sort ends first. */
    default void discard() {}
}
