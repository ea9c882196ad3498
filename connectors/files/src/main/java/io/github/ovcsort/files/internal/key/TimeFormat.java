package io.github.ovcsort.files.internal.key;

import io.github.ovcsort.internal.bytes.Texts;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A user's {@link DateTimeFormatter} pattern, in English and in any letter case. */
public final class TimeFormat {
    /** A time as written, with its zone if it has one. */
    record Parsed(LocalDateTime time, @Nullable ZoneId zone) {}

    private final String pattern;
    private final DateTimeFormatter formatter;

    private TimeFormat(String pattern, DateTimeFormatter formatter) {
        this.pattern = pattern;
        this.formatter = formatter;
    }

    /** Refuses a pattern that would leave part of each value unused, as {@code YYYY} or {@code hh} alone would. */
    public static TimeFormat of(String pattern) {
        String problem = "The time format " + Texts.quote(pattern);
        String advice = " Write it as in dd/MM/yyyy HH:mm:ss, where letter case matters.";
        if (pattern.contains("%")) {
            throw new IllegalArgumentException(problem + " is in strftime's notation." + advice);
        }
        TimeFormat format;
        try {
            format = new TimeFormat(pattern, formatter(pattern));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(problem + " is not valid." + advice, e);
        }
        String probe = format.formatter.format(
                LocalDateTime.of(2024, 11, 23, 17, 45, 56).atZone(ZoneId.of("Europe/Paris")));
        boolean dayOfYearForDayOfMonth =
                letters(pattern).contains("D") && letters(pattern).contains("M");
        if (format.parse(probe) == null || dayOfYearForDayOfMonth) {
            throw new IllegalArgumentException(problem + " does not make up a date or a time of day." + advice);
        }
        return format;
    }

    private static DateTimeFormatter formatter(String pattern) {
        DateTimeFormatterBuilder builder =
                new DateTimeFormatterBuilder().parseCaseInsensitive().appendPattern(pattern);
        String letters = letters(pattern);
        if (letters.contains("y")) {
            builder.parseDefaulting(ChronoField.ERA, 1);
        }
        if (letters.matches("[^dDwWEe]*[yu][^dDwWEe]*") && letters.matches("[^hHkKm]*")) {
            builder.parseDefaulting(ChronoField.MONTH_OF_YEAR, 1).parseDefaulting(ChronoField.DAY_OF_MONTH, 1);
        }
        return builder.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT);
    }

    boolean lacksCentury() {
        return letters(pattern).matches("(?s).*(?<![yuY])(yy|uu|YY)(?![yuY]).*");
    }

    private static String letters(String pattern) {
        return pattern.replaceAll("'[^']*'", "");
    }

    /** Returns null if {@code text} does not fit. A time of day alone falls on the first day of 1970. */
    @Nullable
    Parsed parse(String text) {
        TemporalAccessor parsed;
        try {
            parsed = formatter.parse(text);
        } catch (DateTimeException e) {
            return null;
        }
        LocalDate date = parsed.query(TemporalQueries.localDate());
        LocalTime time = parsed.query(TemporalQueries.localTime());
        if ((date == null && time == null)
                || ((date == null || time == null) && hasUnusedField(parsed, date == null))) {
            return null;
        }
        ZoneOffset offset = parsed.query(TemporalQueries.offset());
        return new Parsed(
                LocalDateTime.of(date == null ? LocalDate.EPOCH : date, time == null ? LocalTime.MIDNIGHT : time),
                offset != null ? offset : parsed.query(TemporalQueries.zone()));
    }

    private static boolean hasUnusedField(TemporalAccessor parsed, boolean ofDate) {
        for (ChronoField field : ChronoField.values()) {
            if ((ofDate ? field.isDateBased() : field.isTimeBased()) && parsed.isSupported(field)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public String toString() {
        return pattern;
    }
}
