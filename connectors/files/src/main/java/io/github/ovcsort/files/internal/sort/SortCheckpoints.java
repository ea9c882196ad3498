package io.github.ovcsort.files.internal.sort;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.files.internal.input.Inputs;
import io.github.ovcsort.files.internal.input.Request;
import io.github.ovcsort.files.internal.input.RowCutter;
import io.github.ovcsort.files.internal.input.RowParser;
import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.io.Output;
import io.github.ovcsort.files.internal.io.Source;
import io.github.ovcsort.files.internal.resume.Resumption;
import io.github.ovcsort.files.internal.resume.SavedState;
import io.github.ovcsort.files.internal.resume.Work;
import io.github.ovcsort.files.internal.table.FileLayout;
import io.github.ovcsort.internal.bytes.OptionException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.internal.facade.Facades;
import io.github.ovcsort.internal.sorter.BlockingSorter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The checkpoints of a file sort. A position lies between two chunks, and has all that the parsers know of the rows above
 * it. For a request that does not ask for checkpoints, every method does nothing.
 */
public final class SortCheckpoints implements AutoCloseable {

    /** In place of an input's number, once all have been read. */
    private static final int ALL_READ = Integer.MAX_VALUE;

    private static final int SAMPLES = 16;
    private static final int SAMPLE_BYTES = 4 * Sizes.KIB;

    final Resumption resumption;

    private final Inputs inputs;
    private final long totalBytes;

    /** The rest of the position that was found, until the input in which it lies has got there. */
    private SavedState.@Nullable Reader withinInput;

    private boolean wasAllRead;

    private SortCheckpoints(Resumption resumption, Inputs inputs, long totalBytes) {
        this.resumption = resumption;
        this.inputs = inputs;
        this.totalBytes = totalBytes;
    }

    public static SortCheckpoints never(Inputs inputs) {
        return new SortCheckpoints(Resumption.none(), inputs, 0);
    }

    static SortCheckpoints open(Request request, Inputs inputs, Output output) {
        if (request.resumeIn == null) {
            return never(inputs);
        }
        requireResumable(request, output);
        long totalBytes = request.sources.stream().mapToLong(Source::size).sum();
        return new SortCheckpoints(
                Resumption.open(
                        request.resumeIn,
                        Facades.unwrap(request.options),
                        workOf(request),
                        request.layout.notices,
                        inputs::checkCancelled),
                inputs,
                totalBytes);
    }

    private static void requireResumable(Request request, Output output) {
        if (request.merge) {
            throw new OptionException(OptionName.RESUME
                    + " cannot be combined with a merge, which makes no runs to keep. Leave it out, or sort.");
        }
        if (request.layout.badRows != null) {
            throw new OptionException(OptionName.RESUME + " cannot be combined with "
                    + OptionName.either("--rejects", "setting bad rows aside")
                    + ", as those above a checkpoint would not be reported again. Leave one of them out.");
        }
        for (Source source : request.sources) {
            if (source.size() < 0) {
                throw new OptionException(OptionName.RESUME + " cannot read " + source.name()
                        + " a second time, as it is a pipe or a stream. Save it to a file first, or leave "
                        + OptionName.RESUME + " out.");
            }
        }
        output.requireResumable();
    }

    /** All that the runs depend on. */
    private static Work workOf(Request request) {
        FileLayout layout = request.layout;
        Work work = new Work()
                .add(OptionName.KEY, request.keys)
                .add(OptionName.PER, request.groups)
                .add(OptionName.ORDERING, request.ordering)
                .add(request.rules)
                .add(OptionName.KEEP, request.keep)
                .add(OptionName.LIMIT, request.limit)
                .add(OptionName.ALIGN_COLUMNS, request.alignColumns)
                .add(OptionName.FORMAT, layout.format)
                .add(OptionName.DELIMITER, layout.delimiter)
                .add(OptionName.ENCODING, layout.encoding)
                .add(OptionName.SKIP, layout.skip)
                .add(OptionName.FOOTER, layout.footer)
                .add(OptionName.HEADER, layout.headerStated)
                .add(OptionName.NO_HEADER, layout.header)
                .add(OptionName.NO_QUOTES, layout.quotes)
                .add(OptionName.ESCAPE, layout.escape);
        List<Object> all = new ArrayList<>();
        for (Source source : request.sources) {
            Path given = requireNonNull(source.path());
            try {
                Path file = given.toRealPath();
                // The name that was given decides the format.
                all.add(List.of(file, String.valueOf(given.getFileName())));
                work.add("the input " + Texts.escape(file.toString()), stateOf(file));
            } catch (IOException e) {
                throw IoErrors.reading(source.name(), e);
            }
        }
        return work.add("the list of inputs", all);
    }

    /** A file's size and time, and a checksum of some stretches from its start to its end, since times can be copied. */
    private static List<Object> stateOf(Path file) throws IOException {
        CRC32C crc = new CRC32C();
        ByteBuffer sample = ByteBuffer.allocate(SAMPLE_BYTES);
        try (SeekableByteChannel channel = Files.newByteChannel(file)) {
            long lastStart = Math.max(0, channel.size() - SAMPLE_BYTES);
            for (int i = 0; i < SAMPLES; i++) {
                channel.position(lastStart * i / (SAMPLES - 1)).read(sample.clear());
                crc.update(sample.flip());
            }
            return List.of(channel.size(), Files.getLastModifiedTime(file), crc.getValue());
        }
    }

    /** Passes over the inputs that have been read, and returns the one to go on with, if any is left. */
    @Nullable
    RowParser skipInputs(@Nullable RowParser first) {
        SavedState.Reader saved = resumption.saved();
        if (saved == null) {
            return first;
        }

        int number = saved.takeInt();
        wasAllRead = number == ALL_READ;
        withinInput = wasAllRead ? null : saved;
        inputs.restore(saved);
        RowParser input = first;
        for (; input != null && input.input < number; input = inputs.openNext()) {
            inputs.passOver(input);
        }
        return input;
    }

    /** A cutter for the next input, which starts where the checkpoint has left that. */
    RowCutter cutterFor(RowParser input, Queue<byte[]> buffers) {
        SavedState.Reader saved = withinInput;
        withinInput = null;
        RowCutter cutter = new RowCutter(input, inputs, buffers);
        if (saved != null) {
            cutter.skipTo(saved.takeLong());
            input.reader
                    .scanner()
                    .skipLines(saved.takeLong() - input.reader.scanner().lastLine());
            input.reader.findings().restore(saved);
        }
        return cutter;
    }

    /** @param settle takes the input's parser past every chunk that has been cut */
    void checkpointIfDue(BlockingSorter<?> sorter, RowParser input, RowCutter cutter, Runnable settle) {
        if (resumption.isDue(inputs.storedBytes(), totalBytes)) {
            resumption.checkpoint(sorter, inputs.storedBytes(), totalBytes, state -> {
                settle.run();
                inputs.save(state.put(input.input));
                state.put(cutter.position()).put(input.reader.scanner().lastLine());
                input.reader.findings().save(state);
            });
        }
    }

    void checkpointAtEnd(BlockingSorter<?> sorter) {
        if (!wasAllRead) {
            resumption.checkpoint(sorter, totalBytes, totalBytes, state -> inputs.save(state.put(ALL_READ)));
        }
    }

    @Override
    public void close() {
        resumption.close();
    }
}
