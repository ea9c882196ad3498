package io.github.ovcsort.internal.spill;

import io.github.ovcsort.internal.bytes.Bytes;
import java.util.Locale;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Turns a block into the frame that is stored, and back.
 *
 * <pre>
 * run    = frame*
 * frame  = [length:int32] body crc:int32    the length of the body, only when compressing
 * body   = packed | AES-GCM(packed) tag     the second when encrypting
 * packed = block | LZ4(block)               the second when compressing makes it shorter
 * crc    = CRC32C(label [length] body)
 * label  = run:int32 block:int64            never stored; it is also the nonce
 * </pre>
 *
 * Run ids never repeat, so neither a frame from another position nor the old contents of an extent pass the check.
 */
final class BlockFormat {
    private static final int CRC_BYTES = Integer.BYTES;

    private final @Nullable BlockCompressor compressor;
    private final @Nullable BlockCipher cipher;
    private final int headerBytes;
    private final int tagBytes;
    private final CRC32C crc = new CRC32C();
    private final byte[] label = new byte[Integer.BYTES + Long.BYTES];

    BlockFormat(SpillSettings settings) {
        compressor = settings.compressed() ? new BlockCompressor() : null;
        cipher = settings.encrypted() ? new BlockCipher() : null;
        headerBytes = settings.compressed() ? Integer.BYTES : 0;
        tagBytes = settings.encrypted() ? BlockCipher.TAG_BYTES : 0;
    }

    /** The length of a block's frame, unless compression shortens it. */
    int longestFrame(int blockLength) {
        return headerBytes + blockLength + tagBytes + CRC_BYTES;
    }

    /** The room that {@link #encode} needs to work in. */
    int roomFor(int blockLength) {
        return longestFrame(compressor == null ? blockLength : compressor.roomFor(blockLength));
    }

    /** Names the block that is encoded or decoded next. */
    void label(int run, long block) {
        Bytes.putInt(label, 0, run);
        Bytes.putLong(label, Integer.BYTES, block);
    }

    /** Writes a block's frame at {@code at}, and returns the position after it. */
    int encode(byte[] plain, int from, int blockLength, byte[] frames, int at) {
        int body = at + headerBytes;
        int length = compressor == null ? blockLength : compressor.compress(plain, from, blockLength, frames, body);
        if (length >= blockLength) {
            length = blockLength;
            System.arraycopy(plain, from, frames, body, length);
        }
        if (cipher != null) {
            length = cipher.encrypt(label, frames, body, length);
        }
        if (compressor != null) {
            Bytes.putInt(frames, at, length);
        }
        int end = body + length;
        Bytes.putInt(frames, end, checksum(frames, at, end));
        return end + CRC_BYTES;
    }

    /** The length of the frame at {@code at}, or -1 if it does not end by {@code limit}. */
    int frameLength(byte[] frames, int at, int limit, int blockLength) throws DamagedBlockException {
        int length = longestFrame(blockLength);
        if (compressor != null && limit - at >= headerBytes) {
            int body = Bytes.getInt(frames, at);
            if (body <= tagBytes || body > blockLength + tagBytes) {
                throw new DamagedBlockException(
                        "expected a length from " + (tagBytes + 1) + " to " + (blockLength + tagBytes) + ", found "
                                + body,
                        null);
            }
            length = headerBytes + body + CRC_BYTES;
        }
        return length <= limit - at ? length : -1;
    }

    /** Checks a frame, and only then writes its block to the target. The frame may be overwritten. */
    void decode(byte[] frames, int at, int frameLength, byte[] target, int to, int blockLength)
            throws DamagedBlockException {
        int end = at + frameLength - CRC_BYTES;
        int expected = Bytes.getInt(frames, end);
        int actual = checksum(frames, at, end);
        if (actual != expected) {
            throw new DamagedBlockException(
                    String.format(Locale.ROOT, "expected checksum %08x, found %08x", expected, actual), null);
        }
        int body = at + headerBytes;
        int length = cipher == null ? end - body : cipher.decrypt(label, frames, body, end - body);
        if (compressor != null && length < blockLength) {
            compressor.decompress(frames, body, length, target, to, blockLength);
        } else {
            System.arraycopy(frames, body, target, to, blockLength);
        }
    }

    private int checksum(byte[] frames, int from, int to) {
        crc.reset();
        crc.update(label, 0, label.length);
        crc.update(frames, from, to - from);
        return (int) crc.getValue();
    }
}
