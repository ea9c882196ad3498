package io.github.ovcsort.files.internal.table;

import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.scan.Place;
import java.util.ArrayList;
import java.util.List;

/** Finds a file's delimiter from its first rows. */
final class Delimiters {
    private Delimiters() {}

    /** Returns the first rows as split by the right delimiter. */
    static Sample find(byte[] head, Format format, FileLayout layout, Place place) {
        List<Sample> samples = new ArrayList<>();
        List<Sample> fitting = new ArrayList<>();
        for (byte delimiter : format == Format.TSV ? new byte[] {'\t', ',', ';'} : new byte[] {',', ';', '\t', '|'}) {
            Sample sample = Sample.of(head, delimiter, layout);
            if (format == Format.TSV && delimiter == '\t' && sample.firstWidth() > 1) {
                return sample;
            }
            if (layout.decimalComma && delimiter == ';' && sample.isColumnOfNumbers()) {
                return sample;
            }
            samples.add(sample);
            boolean fits = sample.firstWidth() > 1 && sample.firstWidth() == sample.usualWidth();
            // Bars and tabs also turn up inside values and as padding, so they count only when nothing else fits.
            if (fits && (fitting.isEmpty() || delimiter == ';' || isWider(sample, fitting.get(0)))) {
                fitting.add(sample);
            }
        }
        if (fitting.size() > 1
                && fitting.get(0).delimiter() == ','
                && isWider(fitting.get(1), fitting.get(0))
                && fitting.get(1).hasCommasOnlyInProse()) {
            fitting.remove(0);
        }
        if (fitting.size() > 1) {
            throw place.error("both " + show(fitting.get(0).delimiter()) + " and "
                    + show(fitting.get(1).delimiter())
                    + " split the rows evenly. Name the right one with " + OptionName.DELIMITER + ".");
        }
        if (format == Format.TSV && samples.stream().allMatch(sample -> sample.firstWidth() <= 1)) {
            // Commas further down are part of the values.
            return samples.get(0);
        }
        return fitting.isEmpty() ? likeliest(samples, layout) : fitting.get(0);
    }

    private static boolean isWider(Sample sample, Sample other) {
        return sample.firstWidth() > other.firstWidth();
    }

    /** The first row differs from the rest, so it is a title, or the rows are ragged, or there is one column. */
    private static Sample likeliest(List<Sample> samples, FileLayout layout) {
        Sample widest = samples.get(0);
        for (Sample sample : samples) {
            widest = isWider(sample, widest) ? sample : widest;
        }
        if (layout.skip == null && layout.header) {
            int width = Math.max(1, widest.firstWidth());
            for (Sample sample : samples) {
                if (sample.usualWidth() > width && sample.rows().size() > 2) {
                    width = sample.usualWidth();
                    widest = sample;
                }
            }
        }
        return widest;
    }

    static String show(byte delimiter) {
        return delimiter == '\t' ? "tab" : "'" + (char) delimiter + "'";
    }
}
