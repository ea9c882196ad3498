package io.github.ovcsort.kafka.internal.export;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.Codec;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.resume.SavedState;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.kafka.error.TopicException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Tells one of the user's decoders from another, as no name can: a checkpoint keeps some values with what the decoder made
 * of them, and the next call's decoder must make the same. Only the polling thread uses it.
 */
final class DecoderSamples {
    /** Once the samples take this much, no more are taken. */
    private static final int ENOUGH_BYTES = 256 * Sizes.KIB;

    @SuppressWarnings("ArrayRecordComponent") // Samples are never compared.
    private record Sample(byte[] value, int jsonHash) {}

    private final List<Sample> samples = new ArrayList<>();
    private Codec.@Nullable Decoder<String> decoder;
    private long calls;
    private long bytes;

    /** The same spec, with a decoder that is sampled if there are to be checkpoints. */
    ExportSpec watching(ExportSpec spec) {
        if (spec.decoder == null || spec.resumeIn == null) {
            return spec;
        }
        decoder = spec.decoder;
        return spec.with(copy -> copy.decoder = this::decode);
    }

    /** Samples the first value, the second, the fourth, and so on. */
    private String decode(byte[] value) throws Exception {
        byte[] sample = Long.bitCount(++calls) == 1 && bytes < ENOUGH_BYTES ? value.clone() : null;
        String json = requireNonNull(decoder).decode(value);
        if (sample != null) {
            add(new Sample(sample, Objects.hashCode(json)));
        }
        return json;
    }

    private void add(Sample sample) {
        samples.add(sample);
        bytes += sample.value().length;
    }

    void save(SavedState.Writer state) {
        state.put(calls).put(samples.size());
        samples.forEach(sample -> state.put(sample.value()).put(sample.jsonHash()));
    }

    void restore(SavedState.Reader saved) {
        calls = saved.takeLong();
        for (int left = saved.takeInt(); left > 0; left--) {
            add(new Sample(saved.takeBytes(), saved.takeInt()));
        }
        samples.forEach(this::check);
    }

    private void check(Sample sample) {
        String json;
        try {
            json = requireNonNull(decoder).decode(sample.value().clone());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new TopicException("The export's thread was interrupted in the decoder.", e);
        } catch (Exception e) {
            throw new TopicException(otherDecoder("fails on"), e);
        }
        if (Objects.hashCode(json) != sample.jsonHash()) {
            throw new TopicException(otherDecoder("makes other JSON of"));
        }
    }

    private static String otherDecoder(String does) {
        return "The decoder " + does + " a value that was decoded before the checkpoint. Resume with the first decoder,"
                + " or delete ovc-sort.checkpoint in the directory of " + OptionName.RESUME + " to start afresh.";
    }
}
