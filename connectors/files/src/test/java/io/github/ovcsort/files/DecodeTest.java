package io.github.ovcsort.files;

import static io.github.ovcsort.files.Disk.PATIENCE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.ZstdOutputStream;
import io.github.ovcsort.files.error.FileException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;

class DecodeTest {
    private static final int SEEDS = Integer.getInteger("ovcsort.seeds", 600);
    private static final List<String> GOOD_NAMES =
            List.of("nail", "é€😀", "\"a,b\"", "\"two\r\nlines\"", "\"say \"\"hi\"\"\"", " x ", "");
    private static final List<String> DAMAGE = List.of(
            "\"", "\" x", ",", ",,", "\r", "\n", "\uFEFF", "\uFEFF\uFEFF", "\\", "N/A", "name,count\n", "{", "Total,");

    record Item(String name, int count) {}

    @TempDir
    Path directory;

    @Test
    void howeverTheBytesAreCutDecodeGivesWhatReadGives() throws IOException {
        Set<String> errors = new TreeSet<>();
        long elements = 0;
        long badRows = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed * 7919L);
            int kind = seed % 4;
            FileOptions options = optionsFor(random, kind);
            Charset charset = pick(random, UTF_8, UTF_8, UTF_8, UTF_16LE, Charset.forName("GB18030"));
            FileOptions all = charset.name().startsWith("GB") ? options.encoding(charset) : options;
            String mark = charset.equals(UTF_16LE) || random.nextInt(5) == 0 ? "\uFEFF" : "";
            byte[] bytes = damage(random, pack(random, (mark + textFor(random, kind)).getBytes(charset)));
            Path file = Files.write(directory.resolve("feed"), bytes);
            boolean lenient = random.nextBoolean();
            Class<?> type = kind == 1 ? List.class : Item.class;

            Decoded read = Decoded.of(
                    file.toString(),
                    all,
                    lenient,
                    given -> kind < 2
                            ? Csv.read(file, type, given)
                            : kind == 2 ? JsonLines.read(file, type, given) : Lines.read(file, given));

            for (int most : new int[] {bytes.length > 20_000 ? 40 : 2, 1 + random.nextInt(5000), Integer.MAX_VALUE}) {
                Flux<ByteBuffer> cut = Decoded.cut(bytes, () -> random.nextInt(most + (most == 1 ? 1 : 0)));
                Decoded decoded = Decoded.of(
                        "the input",
                        all,
                        lenient,
                        given -> kind < 2
                                ? Csv.decode(cut, type, given)
                                : kind == 2 ? JsonLines.decode(cut, type, given) : Lines.decode(cut, given));
                assertThat(decoded).as("seed %d, buffers below %d", seed, most).isEqualTo(read);
            }
            errors.add(read.error());
            elements += read.elements().size();
            badRows += read.badRows().size();
        }
        assertThat(elements).isGreaterThan(100L * SEEDS);
        assertThat(badRows).isGreaterThan(SEEDS / 10);
        assertThat(String.join("\n", errors))
                .contains(
                        "gzip data",
                        "zstd data",
                        "not UTF-8",
                        "longer than the limit",
                        "closed",
                        "not valid UTF-16LE",
                        "Cannot deserialize");
    }

    @SafeVarargs
    private static <T> T pick(Random random, T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static FileOptions optionsFor(Random random, int kind) {
        FileOptions options = FileOptions.defaults();
        options = random.nextInt(6) == 0 ? options.footer(1) : options;
        options = random.nextInt(kind < 2 ? 20 : 5) == 0 ? options.skip(2) : options;
        options = random.nextInt(8) == 0 ? options.escape('\\') : options;
        return random.nextInt(5) == 0 ? options.maxRowBytes(pick(random, 20, 30, 6000)) : options;
    }

    /** Some texts reach past the sample of CSV, and some have rows that outgrow a buffer. */
    private static String textFor(Random random, int kind) {
        String end = pick(random, "\n", "\r\n", "\r", "\r\r\n");
        StringBuilder text =
                new StringBuilder(kind < 2 ? pick(random, "", "", "sep=," + end) + "name,count" + end : "");
        for (int rows = random.nextInt(pick(random, 3, 40, 40, 6000)); rows > 0; rows--) {
            String name = kind == 2 ? "é\\n" + rows : GOOD_NAMES.get(random.nextInt(GOOD_NAMES.size()));
            name = random.nextInt(1500) == 0 ? "x".repeat(random.nextInt(80_000)) : name;
            text.append(kind == 2 ? "{\"name\":\"" + name + "\",\"count\":" + rows + "}" : name + "," + rows)
                    .append(end);
        }
        text.setLength(Math.max(0, text.length() - pick(random, 0, 0, 1, 3)));
        for (int faults = random.nextInt(4); faults > 0; faults--) {
            text.insert(random.nextInt(text.length() + 1), DAMAGE.get(random.nextInt(DAMAGE.size())));
        }
        return text.toString();
    }

    private static byte[] pack(Random random, byte[] plain) throws IOException {
        int packer = random.nextInt(4);
        if (packer > 1) {
            return plain;
        }
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        int middle = random.nextInt(plain.length + 1);
        for (byte[] part : List.of(Arrays.copyOf(plain, middle), Arrays.copyOfRange(plain, middle, plain.length))) {
            try (OutputStream member =
                    packer == 0 ? new GZIPOutputStream(packed) : new ZstdOutputStream(packed).setChecksum(true)) {
                member.write(part);
            }
        }
        return packed.toByteArray();
    }

    private static byte[] damage(Random random, byte[] bytes) {
        int choice = bytes.length == 0 ? -1 : random.nextInt(8);
        if (choice == 0) {
            bytes[random.nextInt(bytes.length)] ^= (byte) 0x80;
        }
        return choice == 1 ? Arrays.copyOf(bytes, random.nextInt(bytes.length + 3)) : bytes;
    }

    @Test
    void everyFieldOfAGzipHeaderIsPassedOver() throws IOException {
        ByteArrayOutputStream plain = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(plain)) {
            gzip.write("a\nb\n".getBytes(UTF_8));
        }
        String member = plain.toString(ISO_8859_1);
        String header = "\37\213\10\36" + member.substring(4, 10) + "\3\0x\0z" + "name\0" + "comment\0";
        CRC32 checksum = new CRC32();
        checksum.update(header.getBytes(ISO_8859_1));
        String sum = Character.toString((int) checksum.getValue() & 0xFF)
                + Character.toString((int) checksum.getValue() >> 8 & 0xFF);
        byte[] bytes = (header + sum + member.substring(10)).getBytes(ISO_8859_1);

        assertThat(new GZIPInputStream(new ByteArrayInputStream(bytes))).hasContent("a\nb\n");
        assertThat(Lines.decode(Decoded.cut(bytes, () -> 1)).collectList().block(PATIENCE))
                .containsExactly("a", "b");
    }

    @Test
    void aRowOfALiveFeedComesWithItsLastByteAndOnTheThreadThatBringsIt() {
        TestPublisher<ByteBuffer> source = TestPublisher.create();
        List<Item> items = new ArrayList<>();
        Disposable reading = JsonLines.decode(source, Item.class).subscribe(items::add);
        String longName = "x".repeat(20_000);

        source.next(buffer("{\"name\":\"a\",\"count\":1}\n{\"name\":\"" + longName));
        assertThat(items).containsExactly(new Item("a", 1));
        source.next(buffer("\",\"count\":2}\n"));
        assertThat(items).endsWith(new Item(longName, 2));
        reading.dispose();

        source.assertCancelled();
    }

    @Test
    void buffersAreRequestedOnlyAsElementsAre() {
        AtomicInteger buffers = new AtomicInteger();
        Flux<ByteBuffer> endless = Flux.generate(sink -> sink.next(buffer("row " + buffers.incrementAndGet() + "\n")));

        assertThat(Lines.decode(endless).take(3).collectList().block(PATIENCE))
                .containsExactly("row 1", "row 2", "row 3");
        assertThat(buffers.get()).isLessThanOrEqualTo(4);
    }

    @Test
    void theErrorOfTheSourceComesAsItIsAndAHalfRowNever() {
        IOException broken = new EOFException("The client has left.");

        StepVerifier.create(Lines.decode(Decoded.bytes("one\ntwo\nthr").concatWith(Flux.error(broken))))
                .expectNext("one", "two")
                .expectErrorMatches(broken::equals)
                .verify(PATIENCE);
    }

    @Test
    void aBadRowIsNotSwallowedByOnErrorContinue() {
        StepVerifier.create(Csv.decode(Decoded.bytes("name,count\na,1\nb,x\nc,3\n"), Item.class)
                        .onErrorContinue((error, row) -> {}))
                .expectNext(new Item("a", 1))
                .expectError(FileException.class)
                .verify(PATIENCE);
    }

    @Test
    void buffersAndRequestsFromOtherThreadsLoseNothing() {
        Flux<ByteBuffer> bytes =
                Flux.range(0, 50_000).map(row -> buffer(row + "\n")).publishOn(Schedulers.parallel());

        assertThat(Lines.decode(Lines.encode(Lines.decode(bytes).publishOn(Schedulers.single(), 3))
                                .publishOn(Schedulers.parallel(), 1))
                        .map(Integer::valueOf)
                        .collectList()
                        .block(PATIENCE))
                .isEqualTo(IntStream.range(0, 50_000).boxed().toList());
    }

    private static ByteBuffer buffer(String text) {
        return ByteBuffer.wrap(text.getBytes(UTF_8));
    }
}
