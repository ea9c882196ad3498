package io.github.ovcsort.internal.engine;

import io.github.ovcsort.internal.bytes.Seam;
import io.github.ovcsort.internal.memory.Budget.Claim;
import io.github.ovcsort.internal.memory.Page;
import io.github.ovcsort.internal.run.Cursor;
import io.github.ovcsort.internal.run.HeldRow;
import io.github.ovcsort.internal.tree.Codes;
import org.jspecify.annotations.Nullable;

/** Pages of the result, between the lane that merges them and the one reader that decodes them. */
final class Outbox<T> {
    private final Transcoder<T> transcoder;
    private final Claim claim;
    private final Runnable onOutput;
    private final Runnable onRoom;
    private final Reader reader = new Reader();
    private final HeldRow whole = new HeldRow();

    private @Nullable Page first;
    private @Nullable Page last;

    /** The bytes of the queued pages and of the one being read. */
    private long unread;

    /** The lane is woken when no more than this is unread; -1 while it does not wait. */
    private long wakeAt = -1;

    private boolean finished;

    Outbox(Transcoder<T> transcoder, Claim claim, Runnable onOutput, Runnable onRoom) {
        this.transcoder = transcoder;
        this.claim = claim;
        this.onOutput = onOutput;
        this.onRoom = onRoom;
    }

    /** What the pages are allocated from. */
    Claim claim() {
        return claim;
    }

    /** How many more bytes may be published. If none, the lane is woken when half of the read-ahead is free. */
    synchronized long room(long readAhead) {
        wakeAt = unread >= readAhead ? readAhead / 2 : -1;
        return readAhead - unread;
    }

    void publish(@Nullable Page pages, boolean finished) {
        synchronized (this) {
            if (last == null) {
                first = pages;
            } else {
                last.next = pages;
            }
            for (Page page = pages; page != null; page = page.next) {
                unread += page.end;
                last = page;
            }
            this.finished = finished;
        }
        onOutput.run();
    }

    /** Withdraws the pages that the reader has not started on. They must be published again. */
    synchronized @Nullable Page takeBack() {
        Page pages = first;
        for (Page page = pages; page != null; page = page.next) {
            unread -= page.end;
            finished = false;
        }
        first = null;
        last = null;
        return pages;
    }

    /** The next element, or null if none is ready. */
    @Nullable
    T poll() {
        long code = reader.advance();
        if (code == Codes.EMPTY) {
            return null;
        }
        boolean needsKeys = transcoder.rebuildsFromKeys();
        if (needsKeys) {
            // The element may be a view of this copy, which outlasts the page.
            whole.follow(reader, Codes.offsetOf(code));
        }
        T element = transcoder.decode(needsKeys ? whole : reader);
        reader.closeIfRead();
        return element;
    }

    synchronized boolean isDrained() {
        return finished && unread == 0;
    }

    private synchronized @Nullable Page takePage() {
        Page page = first;
        first = page == null ? null : page.next;
        last = first == null ? null : last;
        return page;
    }

    /** Returns whether the lane has been waiting for this. */
    private synchronized boolean countRead(Page page) {
        unread -= page.end;
        boolean wake = unread <= wakeAt;
        wakeAt = wake ? -1 : wakeAt;
        return wake;
    }

    private final class Reader extends Cursor {
        private @Nullable Page page;

        @Override
        protected boolean refill() {
            page = takePage();
            if (page != null) {
                moveTo(page.bytes, 0, 0, 0);
                available = page.end;
            }
            return page != null;
        }

        /** A page goes back with its last record, or the end of the output would wait for demand. */
        void closeIfRead() {
            if (end == available) {
                Seam.accept(Reader::close, this);
            }
        }

        @Override
        public void close() {
            Page read = page;
            page = null;
            forgetBytes();
            if (read != null) {
                claim.recycle(read);
                if (countRead(read)) {
                    onRoom.run();
                }
            }
        }
    }
}
