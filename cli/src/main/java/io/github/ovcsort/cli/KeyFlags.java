package io.github.ovcsort.cli;

import io.github.ovcsort.cli.Flags.Flag;
import io.github.ovcsort.files.FileJob;
import io.github.ovcsort.files.InvalidValues;
import io.github.ovcsort.kafka.TopicExport;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;

/** The keys, and how their values are written. */
final class KeyFlags {
    static final String HELP = """
            KEY    = COLUMN[:text|number|time|natural|size][:desc][:nulls-first][:ignore-case]
                     or, as in GNU sort, F[.C][bdfghiMnrV][,F[.C][bdfghiMnrV]]
            COLUMN = a header name, a position from 1, a JSON field or a JSON Pointer
            """;

    private final Flag<List<String>> keys;
    private final Flag<Boolean> decimalComma;
    private final Flag<Boolean> decimalPoint;
    private final Flag<String> timeFormat;
    private final Flag<String> zone;
    private final Flag<InvalidValues> invalid;

    KeyFlags(Flags flags, String keyDescription) {
        keys = flags.values(String.class, "KEY", keyDescription, "-k", "--key");
        decimalComma = flags.toggle("Numbers are written as 1.234,5.", "--decimal-comma");
        decimalPoint = flags.toggle("Numbers are written as 1,234.5.", "--decimal-point");
        timeFormat = flags.value(
                String.class, "PATTERN", "For times that are not ISO 8601: dd/MM/yyyy HH:mm.", "--time-format");
        zone = flags.value(String.class, "ID", "The zone of times without an offset, beside those with one.", "--zone");
        invalid = flags.choice(InvalidValues.class, "Where a value goes that is not of its key's type.", "--invalid");
    }

    /** The keys as they were given. */
    String[] keys() {
        return keys.or(List.of()).toArray(new String[0]);
    }

    /** Applies all but the keys themselves. */
    <J extends FileJob<J>> J applyTo(J job) {
        requireOneDecimalMark();
        job = job.invalid(invalid.or(InvalidValues.ERROR));
        job = decimalComma.isOn() ? job.decimalComma() : decimalPoint.isOn() ? job.decimalPoint() : job;
        String pattern = timeFormat.get();
        job = pattern == null ? job : job.timeFormat(pattern);
        return zone.get() == null ? job : job.zone(zone());
    }

    /** Without keys, the export keeps the order that it has. */
    TopicExport applyTo(TopicExport export) {
        requireOneDecimalMark();
        export = keys().length == 0 ? export : export.by(keys());
        export = export.invalid(invalid.or(InvalidValues.ERROR));
        export = decimalComma.isOn() ? export.decimalComma() : decimalPoint.isOn() ? export.decimalPoint() : export;
        String pattern = timeFormat.get();
        export = pattern == null ? export : export.timeFormat(pattern);
        return zone.get() == null ? export : export.zone(zone());
    }

    /** The zone of times without an offset. */
    ZoneId zone() {
        String id = zone.or("Z");
        try {
            return ZoneId.of(id);
        } catch (DateTimeException e) {
            throw Flags.badValue("--zone", id, "Give a region such as Europe/Paris, or an offset such as +05:30.");
        }
    }

    private void requireOneDecimalMark() {
        if (decimalComma.isOn() && decimalPoint.isOn()) {
            throw new IllegalArgumentException("Pass --decimal-comma or --decimal-point, not both.");
        }
    }
}
