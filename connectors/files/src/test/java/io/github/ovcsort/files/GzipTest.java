package io.github.ovcsort.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.files.error.FileException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class GzipTest {
    @Test
    void everyMemberIsReadWhereverTheReadsEndAndZerosMayFollow() throws IOException {
        for (int zeros : new int[] {0, 1, 512}) {
            byte[] all = join(gzip("b\n"), gzip(""), gzip("a\n"), new byte[zeros]);
            for (int cut = 0; cut < Math.min(all.length, 80); cut++) {
                InputStream pieces = new SequenceInputStream(
                        new ByteArrayInputStream(all, 0, cut), new ByteArrayInputStream(all, cut, all.length - cut));

                assertThat(Sorted.bytesOf(FileSort.of().and(pieces, "a.gz")))
                        .asString(UTF_8)
                        .isEqualTo("a\nb\n");
            }
        }
    }

    @Test
    void aLaterMemberThatIsCutShortAnywhereIsRefused() throws IOException {
        byte[] second = gzip("a\n");
        for (int length = 1; length < second.length; length++) {
            assertRefused(join(gzip("b\n"), Arrays.copyOf(second, length)));
        }
    }

    @Test
    void rowsAfterTheLastMemberAreRefused() throws IOException {
        assertRefused(join(gzip("b\n"), "a\n".getBytes(UTF_8)));
        assertRefused(join(gzip("b\n"), new byte[100_000], gzip("a\n")));
    }

    @Test
    void aReadThatFailsBetweenMembersIsNotTakenForTheEnd() throws IOException {
        InputStream closed = InputStream.nullInputStream();
        closed.close();
        InputStream failing = new SequenceInputStream(new ByteArrayInputStream(gzip("b\n")), closed);

        assertThatThrownBy(() -> Sorted.bytesOf(FileSort.of().and(failing, "a.gz")))
                .hasMessageContainingAll("Cannot read a.gz", "closed");
    }

    private static void assertRefused(byte[] bytes) {
        assertThatThrownBy(() -> Sorted.bytesOf(Sorted.input("a.gz", bytes)))
                .isInstanceOf(FileException.class)
                .hasMessageContainingAll("a.gz", "gzip data");
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream zipped = new GZIPOutputStream(bytes)) {
            zipped.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }
}
