package io.github.ovcsort.internal.merging;

import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Chunk;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.run.Run;
import io.github.ovcsort.internal.slice.Cutter;
import io.github.ovcsort.internal.slice.Merge;
import java.util.List;

/** The input of a second round: the survivors of the first, with their arrival numbers as their keys. */
public final class Survivors implements Chunk {
    private final OpenSlice all;
    private final DiskRuns runs;
    private final long size;
    private final RecordView byArrival = new RecordView();

    public Survivors(Run run, DiskRuns runs, MemoryPlan plan) {
        this.all = new OpenSlice(Cutter.whole(List.of(run)), Rules.PLAIN);
        this.runs = runs;
        this.size = Math.min(run.recordBytes(), plan.batchBytes());
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public boolean readInto(Batch batch) {
        Merge merge = all.merge(runs, Slicing.LEAST);
        while (!batch.isFull() && merge.next() != Merge.END) {
            batch.add(Rules.byArrival(merge.record(), byArrival));
        }
        if (merge.hasNext()) {
            return false;
        }
        all.close(runs);
        return true;
    }
}
