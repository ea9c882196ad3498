package io.github.ovcsort.bench.binary;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.ovcsort.bench.harness.Workspace;
import io.github.ovcsort.bench.lines.Input;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.SplittableRandom;

/**
 * The two forms of the same records, which have the same length.
 *
 * <pre>
 * record = key number filler LF     10 random bytes, 8 hexadecimal digits, 81 times a letter
 * </pre>
 *
 * <p>The number follows the key, so the order of whole records is the stable order of their keys.
 */
public enum RecordForm implements Input {
    BINARY,
    /** Each byte of the key is scaled to one of the 95 printable characters. */
    TEXT;

    static final int KEY_BYTES = 10;

    private static final long SEED = 19_850_401;

    @Override
    public Path file(Workspace workspace) throws IOException {
        int records = workspace.records();
        String name = "records-" + records + "." + name().toLowerCase(Locale.ROOT);
        return workspace.generated(name, out -> write(records, out));
    }

    private void write(int records, OutputStream out) throws IOException {
        SplittableRandom random = new SplittableRandom(SEED);
        byte[] key = new byte[KEY_BYTES];
        byte[] record = new byte[LENGTH];
        record[LENGTH - 1] = '\n';
        for (int number = 0; number < records; number++) {
            random.nextBytes(key);
            for (int i = 0; i < KEY_BYTES; i++) {
                record[i] = this == BINARY ? key[i] : (byte) (' ' + (key[i] & 0xFF) * 95 / 256);
            }
            byte[] digits = HexFormat.of().toHexDigits(number).getBytes(US_ASCII);
            ByteBuffer.wrap(record).put(KEY_BYTES, digits);
            Arrays.fill(record, KEY_BYTES + digits.length, LENGTH - 1, (byte) ('A' + number % 26));
            out.write(record);
        }
    }
}
