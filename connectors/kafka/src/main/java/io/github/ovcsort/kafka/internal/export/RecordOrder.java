package io.github.ovcsort.kafka.internal.export;

import io.github.ovcsort.internal.key.BinaryForm;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.kafka.internal.record.PackedRecord;

/**
 * The orders of an export's sorts. The sorter's record is a leading column and then a {@link PackedRecord}, and its key
 * runs on into that, over the partition and the offset.
 */
public enum RecordOrder {
    TIMESTAMP,
    KEY,
    FIELDS,
    /** The order of {@link LatestPerKey}. The offset is part of the key only to keep records without a key apart. */
    KEY_AND_PARTITION;

    /** The column of a record without a key. No {@link BinaryForm} starts with it, so it comes after all. */
    static final byte NO_KEY = (byte) 0xFF;

    /** How far a key with this first byte runs on into the packed record. */
    int packedKeyBytes(byte first) {
        return this == KEY_AND_PARTITION && first != NO_KEY ? PackedRecord.PARTITION_BYTES : PackedRecord.PLACE_BYTES;
    }

    PackedRecord view(RecordView sorted, PackedRecord view) {
        return view.moveTo(sorted.bytes, sorted.keyEnd - packedKeyBytes(sorted.bytes[sorted.keyStart]), sorted.end);
    }
}
