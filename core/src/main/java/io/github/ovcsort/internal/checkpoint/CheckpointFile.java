package io.github.ovcsort.internal.checkpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.internal.run.Run;
import io.github.ovcsort.internal.run.SavedRuns;
import io.github.ovcsort.internal.spill.SpillStore;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The format of a checkpoint. An instance reads one, part by part.
 *
 * <pre>
 * checkpoint = release work position recordsRead:int64 runsFormed:int64 runs crc:int32
 * work       = count:int32 (name value)*
 * position   = done:int64 total:int64 state
 * </pre>
 *
 * Texts and the state follow their length. Only the release at the start and the CRC32C at the end are the same in every
 * release, so that each can tell another's checkpoint from a damaged one.
 */
public final class CheckpointFile implements Closeable {
    /** What a checkpoint has of a sort. */
    public record Contents(Position position, long recordsRead, long runsFormed, List<Run> runs) {}

    /** Raise it when runs, keys or a front end's state change within one version of the library. */
    private static final int FORMAT = 1;

    private final DataInputStream in;

    private CheckpointFile(InputStream bytes) {
        this.in = new DataInputStream(new BufferedInputStream(bytes));
    }

    /** What the bytes of keys depend on. Time zones, cases and collation come with Java. */
    public static String thisRelease() throws IOException {
        try (InputStream version = Objects.requireNonNull(CheckpointFile.class.getResourceAsStream("release.txt"))) {
            return "ovc-sort " + new String(version.readAllBytes(), UTF_8).strip() + " (format " + FORMAT + ") on Java "
                    + Runtime.version();
        }
    }

    /** Closes the stream. */
    public static void write(OutputStream file, String release, Map<String, String> work, Contents contents)
            throws IOException {
        CRC32C crc = new CRC32C();
        try (DataOutputStream out =
                new DataOutputStream(new BufferedOutputStream(new CheckedOutputStream(file, crc)))) {
            writeBytes(release.getBytes(UTF_8), out);
            out.writeInt(work.size());
            for (Map.Entry<String, String> entry : work.entrySet()) {
                writeBytes(entry.getKey().getBytes(UTF_8), out);
                writeBytes(entry.getValue().getBytes(UTF_8), out);
            }
            out.writeLong(contents.position().done());
            out.writeLong(contents.position().total());
            writeBytes(contents.position().state(), out);
            out.writeLong(contents.recordsRead());
            out.writeLong(contents.runsFormed());
            SavedRuns.write(contents.runs(), out);
            out.flush();
            out.writeInt((int) crc.getValue());
        }
    }

    private static void writeBytes(byte[] bytes, DataOutputStream out) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    /** Null if the file does not match its checksum. */
    static @Nullable CheckpointFile open(Path path) throws IOException {
        long length = Files.size(path) - Integer.BYTES;
        CRC32C crc = new CRC32C();
        try (DataInputStream whole =
                new DataInputStream(new CheckedInputStream(new BufferedInputStream(Files.newInputStream(path)), crc))) {
            whole.skipNBytes(length);
            int actual = (int) crc.getValue();
            return whole.readInt() == actual && length > 0 ? new CheckpointFile(Files.newInputStream(path)) : null;
        } catch (EOFException cutShort) {
            return null;
        }
    }

    public String readRelease() throws IOException {
        return readText();
    }

    public Map<String, String> readWork() throws IOException {
        Map<String, String> work = new LinkedHashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            work.put(readText(), readText());
        }
        return work;
    }

    /** The parameters are those of {@link SavedRuns#read}. */
    public Contents readContents(SpillStore store, Runnable onRead) throws IOException {
        Position position = new Position(in.readLong(), in.readLong(), in.readNBytes(in.readInt()));
        return new Contents(position, in.readLong(), in.readLong(), SavedRuns.read(in, store, onRead));
    }

    private String readText() throws IOException {
        return new String(in.readNBytes(in.readInt()), UTF_8);
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
