package io.github.ovcsort.internal.sorter;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.sorter.Scenario.Entry;
import io.github.ovcsort.internal.task.TaskRunner;
import java.util.ArrayList;
import java.util.List;

/** Stands around a sorter on one thread. It only notes the sorter's tasks and signals, for a simulation to act on. */
abstract class SimulatedFrontEnd implements TaskRunner, Sorter.FrontEnd, Formatter<List<Entry>> {
    final List<Runnable> tasks = new ArrayList<>();
    boolean mayOffer = true;
    boolean mayPoll = true;
    boolean ended;
    Throwable error;

    abstract Entry decode(RecordView record);

    @Override
    public long heapBytes(long recordBytes, long records) {
        return recordBytes + 32 * records;
    }

    @Override
    public Builder<List<Entry>> begin(long heapBytes) {
        List<Entry> entries = new ArrayList<>();
        return new Builder<>() {
            @Override
            public void add(RecordView record) {
                entries.add(decode(record));
            }

            @Override
            public List<Entry> finish() {
                return entries;
            }
        };
    }

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
    }

    /** A task runs one job. */
    @Override
    public long turnNanos() {
        return 0;
    }

    @Override
    public void onRoom() {
        mayOffer = true;
    }

    @Override
    public void onOutput() {
        mayPoll = true;
    }

    @Override
    public void onEnd(Throwable failure) {
        assertThat(ended).as("an earlier end").isFalse();
        ended = true;
        error = failure;
    }
}
