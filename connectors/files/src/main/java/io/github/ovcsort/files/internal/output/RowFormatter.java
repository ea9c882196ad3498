package io.github.ovcsort.files.internal.output;

import io.github.ovcsort.files.internal.input.RecordForm;
import io.github.ovcsort.files.internal.io.TextInput;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.RecordView;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** Turns sorted records back into rows, in the inputs' encoding. */
public final class RowFormatter implements Formatter<RowFormatter.Rows> {
    private static final int PIECE = 256 * Sizes.KIB;

    private final Queue<ByteSink> free = new ConcurrentLinkedQueue<>();
    private final @Nullable TextInput transcoded;
    private final int addedBytes;

    private final @Nullable RecordForm form;
    private final boolean hasGroups;

    /** Without an {@code encoding}, what the form prints stays as it is. */
    public RowFormatter(@Nullable TextInput encoding, @Nullable RecordForm form) {
        this.form = form;
        this.addedBytes = form == null ? 1 : form.addedBytes();
        this.transcoded = encoding != null && encoding.transcoded() ? encoding : null;
        this.hasGroups = form != null && form.plan().groupKeys() > 0;
    }

    @Override
    public long heapBytes(long recordBytes, long records) {
        // A character of one byte takes up to four in UTF-32.
        return (recordBytes + addedBytes * records) * (transcoded != null ? 4 : 1);
    }

    @Override
    public Builder<Rows> begin(long heapBytes) {
        return inPiecesOf((int) Math.min(PIECE, heapBytes / 4));
    }

    public Rows inPiecesOf(int bytes) {
        return new Rows(bytes);
    }

    /** Takes back a piece that has been written. */
    public void recycle(ByteSink piece) {
        piece.setSize(0);
        if (piece.room() <= PIECE) {
            free.add(piece);
        }
    }

    /** Rows that follow each other, in pieces of whole rows. */
    public final class Rows implements Builder<Rows> {
        public final List<ByteSink> pieces = new ArrayList<>();
        public long count;
        private final int pieceSize;
        private final RecordForm.@Nullable Printer printer = form == null ? null : form.newPrinter();
        private final RecordView withoutGroup = new RecordView();
        private ByteSink piece;

        private Rows(int pieceSize) {
            this.pieceSize = pieceSize;
            this.piece = newPiece(0);
        }

        @Override
        public void add(RecordView record) {
            if (hasGroups) {
                withoutGroup.moveTo(record.bytes, record.keyStart, record.keyEnd, record.end - Integer.BYTES);
                record = withoutGroup;
            }
            if (printer != null) {
                makeRoom(record.length() + addedBytes);
                printer.print(record, piece);
                count++;
                return;
            }
            // The last byte to be copied is a row's own line end, or makes way for that of a plain line.
            boolean plain = !record.hasPayload();
            int from = plain ? record.keyStart : record.keyEnd;
            int length = plain ? record.keyLength() + 1 : record.end - from;
            makeRoom(length);
            piece.write(record.bytes, from, length);
            if (plain) {
                piece.array()[piece.size() - 1] = '\n';
            }
            count++;
        }

        private void makeRoom(int length) {
            if (length > piece.room()) {
                endPiece();
                piece = newPiece(length);
            }
        }

        private ByteSink newPiece(int least) {
            ByteSink next = Objects.requireNonNullElseGet(free.poll(), ByteSink::new);
            next.resize(Math.max(least, pieceSize));
            return next;
        }

        private void endPiece() {
            if (transcoded != null) {
                byte[] stored = transcoded.restore(Arrays.copyOf(piece.array(), piece.size()));
                piece.setSize(0);
                piece.write(stored, 0, stored.length);
            }
            if (piece.size() > 0) {
                pieces.add(piece);
            }
        }

        @Override
        public Rows finish() {
            endPiece();
            return this;
        }
    }
}
