package io.github.ovcsort.bench.tables;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.ovcsort.bench.harness.Workspace;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Locale;
import java.util.SplittableRandom;

/**
 * Orders of about 100 bytes, from 100,000 customers. Each is spelled the way DuckDB spells it, so that a contender that
 * rewrites the values and one that keeps the bytes have the same right output.
 */
public enum TableShape {
    CSV("id,customer,total,placed,note\n", "%d,%s,%s,%s,%s\n", 59),
    JSONL("", "{\"id\":%d,\"customer\":\"%s\",\"total\":%s,\"placed\":\"%s\",\"note\":\"%s\"}\n", 9);

    private static final long SEED = 19_980_412;
    private static final int CUSTOMERS = 100_000;
    private static final LocalDate FIRST_DAY = LocalDate.of(2020, 1, 1);

    final String header;
    private final String template;
    private final int noteLength;

    TableShape(String header, String template, int noteLength) {
        this.header = header;
        this.template = template;
        this.noteLength = noteLength;
    }

    /** The shape's name, which is also its files' extension. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    String customerOf(String row) {
        return valueOf(row, 1);
    }

    double totalOf(String row) {
        return Double.parseDouble(valueOf(row, 2));
    }

    private static String valueOf(String row, int column) {
        String field = row.split(",", -1)[column];
        return field.substring(field.indexOf(':') + 1).replace("\"", "");
    }

    Path file(Workspace workspace) throws IOException {
        int rows = workspace.records();
        return workspace.generated("orders-" + rows + "." + label(), out -> write(rows, out));
    }

    private void write(int rows, OutputStream out) throws IOException {
        SplittableRandom random = new SplittableRandom(SEED);
        out.write(header.getBytes(US_ASCII));
        for (int id = 1; id <= rows; id++) {
            SplittableRandom customer = new SplittableRandom(random.nextInt(CUSTOMERS));
            String name = letters(customer, 8 + customer.nextInt(9));
            // No total ends in a zero, which JSON writers drop and CSV writers keep.
            BigDecimal total = BigDecimal.valueOf(10L * random.nextInt(100_000) + 1 + random.nextInt(9), 2);
            LocalDate placed = FIRST_DAY.plusDays(random.nextInt(2000));
            out.write(String.format(Locale.ROOT, template, id, name, total, placed, letters(random, noteLength))
                    .getBytes(US_ASCII));
        }
    }

    private static String letters(SplittableRandom random, int length) {
        byte[] letters = new byte[length];
        for (int i = 0; i < length; i++) {
            letters[i] = (byte) ('a' + random.nextInt(26));
        }
        return new String(letters, US_ASCII);
    }
}
