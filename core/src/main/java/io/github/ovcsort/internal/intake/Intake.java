package io.github.ovcsort.internal.intake;

import io.github.ovcsort.internal.batch.BatchSorter;
import io.github.ovcsort.internal.batch.DedupTable;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.intake.PendingBatch.State;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Chunk;
import io.github.ovcsort.internal.records.CutOff;
import io.github.ovcsort.internal.records.RecordLimit;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.run.Run;
import io.github.ovcsort.internal.task.Job;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns chunks into sorted batches. Any number of tasks work on the batches, which leave in the order of their chunks.
 *
 * <pre>
 * OPEN ─► UNREAD ─ read ─► READ ─ sort ─► SORTED ─► admitted
 *                           └─ absorb ─► the dedup table, whose survivors come back as READ
 * </pre>
 *
 * <p>No job waits for memory. Reading stops when its batch is full, and the rest of the chunks make another batch. A batch
 * that turns out to need more than was claimed for it stays READ until there is room.
 */
public final class Intake {
    /** Chunks are gathered until they are likely to fill this much of a batch. */
    private static final double FILL = 0.9;

    /** Most small sorts fit one batch of this size, and so need no merge. */
    private static final int SMALL_BATCH = 32 * Sizes.KIB;

    private final Budget budget;
    private final Rules rules;
    private final RecordLimit recordLimit;

    /** The batches that have not been admitted, in order. Only the last can be open. */
    private final List<PendingBatch> batches = new ArrayList<>();

    private final IntakeMemory memory;

    private @Nullable DedupTable table;
    private boolean absorbing;
    private volatile MemoryPlan layout;
    private int busy;
    private boolean small;
    private boolean complete;
    private boolean paused;
    private boolean isShort;

    /** Sorts that joined a pool with too low a minimum would have to wait for each other to raise it. */
    private int largestAtJoining;

    /** What a byte of a chunk has lately cost in a batch. */
    private double expansion = 2;

    private volatile long recordsRead;
    private volatile @Nullable CutOff cutOff;

    public Intake(Budget budget, Rules rules, RecordLimit recordLimit) {
        this.budget = budget;
        this.rules = rules;
        this.recordLimit = recordLimit;
        this.memory = new IntakeMemory(budget, recordLimit);
        this.table = rules.collapse() == null ? null : new DedupTable(rules.collapse(), budget);
        this.layout = budget.layout();
    }

    /** An intake for a second sort within the same budget, of all that one chunk has. */
    public Intake nextRound(Rules second, Chunk all) {
        Intake next = new Intake(budget, second, recordLimit);
        next.small = small;
        // The chunk pays nothing: the reserve has room for one large record of input, which its reader uses.
        next.offer(all);
        next.last().oversized = true;
        next.complete();
        return next;
    }

    public Rules rules() {
        return rules;
    }

    public MemoryPlan layout() {
        return layout;
    }

    public long recordsRead() {
        return recordsRead;
    }

    /** Starts the count from that of a checkpoint. */
    public void countEarlier(long records) {
        recordsRead = records;
    }

    public @Nullable CutOff cutOff() {
        return cutOff;
    }

    /** Notes that no later key beyond this record's is within the limit. */
    public void cutOffAt(RecordView record) {
        cutOff = new CutOff(record, rules);
    }

    /** Adds a chunk to the open batch, and says whether there may be a job to do now. */
    public boolean offer(Chunk chunk) {
        assert !complete;
        long size = chunk.size();
        if (budget.largestRecord() < 0) {
            largestAtJoining = Math.max(largestAtJoining, chunk.largestRecord());
        }
        boolean oversized = size > layout.batchBytes();
        boolean closed = oversized && closeBatch();
        if (!isOpen()) {
            batches.add(new PendingBatch(budget.newClaim()));
        }
        PendingBatch open = last();
        open.add(chunk, size);
        // The reserve has room for one large record on its way in. Nothing more is wanted until that has been read.
        open.oversized = oversized;
        if (oversized || (open.size + size) * expansion > FILL * layout.batchBytes()) {
            closed |= closeBatch();
        }
        boolean paid = !oversized && !paused && budget.largestRecord() >= 0 && memory.payFor(chunkBytes());
        return closed || !paid;
    }

    private long chunkBytes() {
        long bytes = 0;
        for (int i = 0; i < batches.size(); i++) {
            bytes += batches.get(i).chunkBytes();
        }
        return bytes;
    }

    /** Lets the open batch be read, and says whether there was one. */
    public boolean closeBatch() {
        boolean open = isOpen();
        if (open) {
            last().state = State.UNREAD;
        }
        return open;
    }

    public void complete() {
        complete = true;
        closeBatch();
    }

    public void completeSmall(Chunk all) {
        assert batches.isEmpty();
        small = true;
        table = null;
        offer(all);
        complete();
    }

    private boolean isOpen() {
        return !batches.isEmpty() && last().state == State.OPEN;
    }

    private PendingBatch last() {
        return batches.get(batches.size() - 1);
    }

    /** While it is paused it wants no chunk, and finishes with those that it has. */
    public void pause(boolean paused) {
        this.paused = paused;
        if (paused) {
            closeBatch();
            releaseSpares();
        }
    }

    public boolean hasRoom() {
        int closed = batches.size() - (isOpen() ? 1 : 0);
        return !complete
                && !paused
                && closed <= layout.tasks() + layout.tasks() / 2
                && memory.hasPaidFor(chunkBytes())
                && (batches.isEmpty() || !last().oversized);
    }

    /** Whether every record has been taken. */
    public boolean isExhausted() {
        return complete && batches.isEmpty() && isTableEmpty();
    }

    /** Whether it holds nothing but a chunk that the reserve covers. */
    public boolean isSettled() {
        return isTableEmpty() && (batches.isEmpty() || (batches.size() == 1 && waitsOutPause(last())));
    }

    private boolean waitsOutPause(PendingBatch batch) {
        return paused && batch.oversized && batch.state == State.UNREAD && batch == last() && !budget.isOverShare();
    }

    private boolean isTableEmpty() {
        return table == null || (!absorbing && table.isEmpty());
    }

    /** Whether the last {@link #nextJob} found work that there was no memory for. */
    public boolean isShort() {
        return isShort;
    }

    /** Whether it can go on only when memory has been freed. */
    public boolean isStuck() {
        return isShort && busy == 0;
    }

    /** The run of the next batch in order, if that is sorted. If it has failed, this throws its error. */
    public @Nullable Run takeSorted() {
        if (batches.isEmpty() || !isTableEmpty() || batches.get(0).state != State.SORTED) {
            return null;
        }
        Run run = batches.get(0).result();
        batches.remove(0);
        return run;
    }

    /**
     * The next job on the earliest batch that can have one.
     *
     * @param insist whether nothing else can be freed, so that the earliest batch must go on within the sort's minimum
     */
    public @Nullable Job nextJob(boolean insist) {
        isShort = false;
        if (!batches.isEmpty() && !small && !cover(largestAtJoining, insist)) {
            return null;
        }
        layout = budget.layout();
        if (mustEmptyTable()) {
            emptyTable();
        }
        if (insist && !batches.isEmpty()) {
            // The chunks stop paying: the reserve has room for one large record of input, which they use.
            closeBatch();
            memory.stopPaying();
        }
        Job job = jobForEarliest(insist);
        busy += job == null ? 0 : 1;
        return job;
    }

    private @Nullable Job jobForEarliest(boolean insist) {
        for (int i = 0; i < batches.size() && busy < layout.tasks() && !isShort; i++) {
            PendingBatch batch = batches.get(i);
            if (batch.error != null) {
                return null;
            }
            Job job = switch (batch.state) {
                case OPEN, UNREAD -> read(batch, insist);
                case READ -> absorbOrSort(batch, insist);
                case BUSY, SORTED -> null;
            };
            if (job != null) {
                return job;
            }
        }
        isShort |= !paused && !insist && !small && !memory.payFor(chunkBytes());
        return null;
    }

    /** Makes the reserve cover a record. If it cannot yet, either memory is short or the pool will wake the sort. */
    private boolean cover(int recordBytes, boolean insist) {
        Budget.Cover cover = budget.cover(recordBytes);
        if (cover == Budget.Cover.NO_ROOM && insist) {
            budget.coverAtOnce(recordBytes);
            return true;
        }
        isShort |= cover == Budget.Cover.NO_ROOM;
        return cover == Budget.Cover.GIVEN;
    }

    private @Nullable Job read(PendingBatch batch, boolean insist) {
        if (batch.state == State.OPEN || waitsOutPause(batch)) {
            return null;
        }
        // A short input takes little of its pool.
        int capacity = (int) Math.min(small ? SMALL_BATCH : layout.batchBytes(), Sizes.KIB + 4 * batch.size);
        int storage = (int) Math.max(
                small ? 0 : capacity, batch.oversized || small ? Math.min(batch.size, recordLimit.bytes()) : 0);
        Workspace workspace = memory.takeWorkspace();
        if (!workspace.hold(storage, insist) || !batch.holdPages(capacity + capacity / 4, insist)) {
            memory.putBack(workspace);
            isShort = true;
            return null;
        }
        batch.workspace = workspace;
        batch.state = State.BUSY;
        return new Read(batch, workspace, capacity);
    }

    private @Nullable Job absorbOrSort(PendingBatch batch, boolean insist) {
        Workspace workspace = Objects.requireNonNull(batch.workspace);
        Batch records = workspace.batch();
        if (!small && !cover(records.largestRecord(), insist)) {
            return null;
        }
        DedupTable dedup = table;
        if (dedup != null && batch.hashes != null) {
            if (batch != batches.get(0)) {
                return null;
            }
            if (!paused && dedup.isOn() && !rules.tails().hasTails()) {
                batch.state = State.BUSY;
                absorbing = true;
                return new Absorb(batch, dedup, batch.hashes, records);
            }
        }
        batch.hashes = null;
        if (!workspace.holdFootprint(insist) || !batch.holdPages(BatchSorter.bytesFor(records, pageSize()), insist)) {
            isShort = true;
            return null;
        }
        batch.state = State.BUSY;
        return new Sort(batch, workspace);
    }

    /** The table's records came before those of every batch here, so they must leave before any batch goes past it. */
    private boolean mustEmptyTable() {
        if (batches.isEmpty()) {
            return complete || paused;
        }
        PendingBatch first = batches.get(0);
        return paused || first.state == State.SORTED || (first.state == State.READ && first.hashes == null);
    }

    private int pageSize() {
        return small ? SMALL_BATCH / 8 : layout.pageSize();
    }

    private void emptyTable() {
        if (table != null && !absorbing && !table.isEmpty()) {
            batches.addAll(
                    0,
                    table.takeAll().stream()
                            .map(survivors -> new PendingBatch(budget.newClaim(), survivors))
                            .toList());
        }
    }

    private void keepSpare(PendingBatch batch, Workspace workspace) {
        batch.workspace = null;
        if (paused) {
            workspace.release();
        } else {
            memory.keepIfUseful(workspace);
        }
    }

    /** Gives up what it keeps only to save time: spare memory, and the table, whose records move on. */
    public void tighten() {
        releaseSpares();
        emptyTable();
    }

    public void releaseSpares() {
        memory.releaseSpares(chunkBytes());
    }

    /** Lets go of the records of a sort that has ended. It allocates nothing. */
    public void dropRecords() {
        table = null;
        memory.dropSpares();
        for (int i = 0; i < batches.size(); i++) {
            batches.get(i).dropRecords();
        }
    }

    /** The chunks that a sort which has ended will never read. */
    public List<Chunk> takeUnread() {
        List<Chunk> unread = new ArrayList<>(0);
        batches.forEach(batch -> unread.addAll(batch.chunks));
        batches.clear();
        return unread;
    }

    private final class Read implements Job {
        private final PendingBatch batch;
        private final Workspace workspace;
        private final int capacity;
        private final @Nullable DedupTable dedup = table;
        private final boolean hashes = dedup != null && (absorbing || dedup.isOn());
        private final @Nullable CutOff earlierCutOff = cutOff;

        Read(PendingBatch batch, Workspace workspace, int capacity) {
            this.batch = batch;
            this.workspace = workspace;
            this.capacity = capacity;
        }

        @Override
        public void run() {
            Batch records = workspace.prepare(capacity, rules.tails(), earlierCutOff);
            try {
                batch.readInto(records);
                workspace.trim();
                batch.hashes = dedup != null && hashes && !rules.tails().hasTails() ? dedup.hashesOf(records) : null;
            } catch (RuntimeException e) {
                // An earlier batch may fail too, and its error is the one to signal.
                batch.error = e;
            }
        }

        @Override
        @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
        public @Nullable Job finish() {
            Batch records = workspace.batch();
            recordsRead += records.offered();
            busy--;
            if (batch.error != null) {
                batch.state = State.SORTED;
                return null;
            }
            if (batch.chunks.isEmpty()) {
                expansion = Math.max(1, (double) records.cost() / Math.max(1, batch.size));
            } else {
                expansion = Math.min(64, expansion * 1.5);
                batches.add(batches.indexOf(batch) + 1, batch.splitOffUnread(budget.newClaim()));
            }
            batch.markRead();
            if (dedup != null && !hashes && !absorbing) {
                dedup.skipped(records.count());
            }
            Job next = absorbOrSort(batch, false);
            busy += next == null ? 0 : 1;
            return next;
        }
    }

    private final class Absorb implements Job {
        private final PendingBatch batch;
        private final DedupTable dedup;
        private final int[] hashes;
        private final Batch records;
        private final MemoryPlan sizes = layout;
        private boolean tookAll;

        Absorb(PendingBatch batch, DedupTable dedup, int[] hashes, Batch records) {
            this.batch = batch;
            this.dedup = dedup;
            this.hashes = hashes;
            this.records = records;
        }

        @Override
        public void run() {
            tookAll = dedup.absorb(records, hashes, sizes);
        }

        @Override
        public @Nullable Job finish() {
            busy--;
            absorbing = false;
            batch.hashes = null;
            batch.state = State.READ;
            if (tookAll) {
                batches.remove(batch);
                batch.release();
                keepSpare(batch, Objects.requireNonNull(batch.workspace));
            }
            return null;
        }
    }

    private final class Sort implements Job {
        private final PendingBatch batch;
        private final Workspace workspace;
        private final int pageSize = pageSize();

        Sort(PendingBatch batch, Workspace workspace) {
            this.batch = batch;
            this.workspace = workspace;
        }

        @Override
        public void run() {
            try {
                batch.sort(workspace.batch(), rules, pageSize);
            } catch (RuntimeException e) {
                batch.error = e;
            }
        }

        @Override
        public @Nullable Job finish() {
            busy--;
            batch.state = State.SORTED;
            keepSpare(batch, workspace);
            return null;
        }
    }
}
