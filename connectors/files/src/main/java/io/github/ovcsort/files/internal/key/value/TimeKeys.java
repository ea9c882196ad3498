package io.github.ovcsort.files.internal.key.value;

import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.scan.Findings;
import io.github.ovcsort.files.internal.scan.Findings.Fact;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One column's times, as seconds and nanoseconds since the epoch. ISO 8601 is read straight from the bytes. */
public final class TimeKeys {
    private static final int DATE_LENGTH = 10;
    private static final int SECONDS_PER_DAY = 86_400;
    private static final int NONE = -1;
    private static final int NO_OFFSET = Integer.MAX_VALUE;
    private static final int BAD_OFFSET = Integer.MIN_VALUE;
    /** Makes every instant positive, and no byte of a usual one zero. */
    private static final long SECONDS_BIAS = 0x4040_4040_0000_0000L;

    private final @Nullable TimeFormat format;
    private final @Nullable ZoneId zone;
    private final Fact<Boolean> sawOffset;
    private final Fact<Boolean> sawNoOffset;
    private final Fact<Boolean> sawClockChange;
    private byte[] bytes = {};
    private int at;
    private int end;

    public TimeKeys(KeyRules rules, Findings findings) {
        this.format = rules.timeFormat();
        this.zone = rules.zone();
        this.sawOffset = findings.fact(false);
        this.sawNoOffset = findings.fact(false);
        this.sawClockChange = findings.fact(false);
    }

    /** Writes the instant, or returns false and writes nothing if {@code text} is not a time. */
    public boolean write(Span text, ByteSink sink) {
        if (format != null) {
            TimeFormat.Parsed parsed = format.parse(text.toString(), zone);
            if (parsed != null) {
                write(parsed.time(), parsed.zone(), sink);
            }
            // Beside a pattern that starts with the year, an ISO date could be a misfit of that pattern.
            if (parsed != null || "yu".indexOf(format.toString().charAt(0)) >= 0) {
                return parsed != null;
            }
        }
        try {
            return writeIso(text, sink) || writeRareIso(text.toString(), sink);
        } catch (DateTimeException e) {
            return false;
        }
    }

    /** Whether the order rests on taking times without an offset as UTC, which the user has not asked for. */
    public boolean mixesOffsets() {
        return sawOffset.get() && sawNoOffset.get() && zone == null;
    }

    /** Whether a time without an offset fell in an hour that its zone skips or repeats. */
    public boolean sawClockChange() {
        return sawClockChange.get();
    }

    private boolean writeIso(Span text, ByteSink sink) {
        bytes = text.bytes;
        at = text.from;
        end = text.to;
        if (text.length() < DATE_LENGTH || (bytes[at + 4] != '-' && bytes[at + 4] != '/')) {
            return false;
        }
        byte dash = bytes[at + 4];
        int year = digits(4);
        int month = skip(dash) ? digits(2) : NONE;
        int day = skip(dash) ? digits(2) : NONE;
        boolean timed = skip('T') || skip(' ') || skip('t');
        int second = timed ? secondOfDay() : 0;
        int nanos = timed && (skip('.') || skip(',')) ? fraction() : 0;
        int offset = offset();
        boolean pastMidnight = second == SECONDS_PER_DAY && nanos > 0 && bytes[text.from + DATE_LENGTH + 2] == '4';
        if ((year | month | day | second | nanos) < 0 || offset == BAD_OFFSET || at != end || pastMidnight) {
            return false;
        }
        long local = LocalDate.of(year, month, day).toEpochDay() * SECONDS_PER_DAY + second;
        if (offset == NO_OFFSET && zone != null) {
            write(LocalDateTime.ofEpochSecond(local, nanos, ZoneOffset.UTC), null, sink);
        } else {
            write(offset == NO_OFFSET ? local : local - offset, nanos, offset != NO_OFFSET, sink);
        }
        return true;
    }

    private int secondOfDay() {
        int hour = digits(2);
        int minute = skip(':') ? digits(2) : NONE;
        boolean hasSeconds = skip(':');
        int second = hasSeconds ? digits(2) : 0;
        boolean fractionOfMinute = !hasSeconds && (skip('.') || skip(','));
        int lastHour = (minute | second) == 0 ? 24 : 23;
        if ((hour | minute | second) < 0 || hour > lastHour || minute > 59 || second > 60 || fractionOfMinute) {
            return NONE;
        }
        return hour * 3600 + minute * 60 + second;
    }

    private int fraction() {
        int start = at;
        int nanos = 0;
        for (int scale = 100_000_000; at < end && bytes[at] >= '0' && bytes[at] <= '9'; scale /= 10) {
            nanos += scale * (bytes[at++] - '0');
        }
        return at == start ? NONE : nanos;
    }

    private int offset() {
        if (at == end) {
            return NO_OFFSET;
        }
        skip(' ');
        if (skip('Z') || skip('z') || (skip('U') && skip('T') && skip('C'))) {
            return 0;
        }
        int sign = skip('+') ? 1 : skip('-') ? -1 : 0;
        int hours = digits(2);
        int minutes = skip(':') || at < end ? digits(2) : 0;
        return sign == 0 || (hours | minutes) < 0 || hours > 18 || minutes > 59
                ? BAD_OFFSET
                : sign * (hours * 3600 + minutes * 60);
    }

    private boolean skip(int wanted) {
        boolean there = at < end && bytes[at] == wanted;
        at += there ? 1 : 0;
        return there;
    }

    private int digits(int count) {
        int value = 0;
        for (int i = 0; i < count; i++) {
            if (at == end || bytes[at] < '0' || bytes[at] > '9') {
                return NONE;
            }
            value = value * 10 + bytes[at++] - '0';
        }
        return value;
    }

    /** A zone's name in brackets, a year with a sign, or one of the {@link IsoForms}. */
    private boolean writeRareIso(String text, ByteSink sink) {
        if (!text.endsWith("]") && !text.startsWith("+") && !text.startsWith("-")) {
            // Beside a pattern, bare digits could be a misfit of that pattern.
            return format == null && writeIso(new Span().set(IsoForms.toUsual(text)), sink);
        }
        ZonedDateTime time = ZonedDateTime.parse(text);
        write(time.toLocalDateTime(), time.getOffset(), sink);
        return true;
    }

    private void write(LocalDateTime time, @Nullable ZoneId own, ByteSink sink) {
        ZoneId where = own != null ? own : zone != null ? zone : ZoneOffset.UTC;
        List<ZoneOffset> offsets = where.getRules().getValidOffsets(time);
        if (!sawClockChange.get() && offsets.size() != 1) {
            sawClockChange.set(true);
        }
        ZoneOffset offset = offsets.isEmpty() ? where.getRules().getOffset(time) : offsets.get(0);
        Instant instant = time.toInstant(offset);
        write(instant.getEpochSecond(), instant.getNano(), own != null, sink);
    }

    private void write(long seconds, int nanos, boolean hasOffset, ByteSink sink) {
        if (!sawOffset.get() && hasOffset) {
            sawOffset.set(true);
        }
        if (!sawNoOffset.get() && !hasOffset) {
            sawNoOffset.set(true);
        }
        sink.writeLong(seconds + SECONDS_BIAS);
        sink.writeInt(nanos + 0x0404_0404);
    }

    /** Says why {@code text} was refused, if a flag would settle it; otherwise returns an empty string. */
    public String objection(String text) {
        if (format != null) {
            return format.objection(text);
        }
        Matcher date = Patterns.DAY_AND_MONTH.matcher(text);
        if (date.matches()) {
            String mark = date.group(1);
            String rest = mark + "y".repeat(date.group(2).length()) + clockPattern(date.group(3));
            return "is not an ISO 8601 time. Pass " + OptionName.TIME_FORMAT.withText("d" + mark + "M" + rest)
                    + " if the day comes first, or " + OptionName.TIME_FORMAT.withText("M" + mark + "d" + rest)
                    + " if the month does.";
        }
        if (NumberKeys.looksLikeOne(new Span().set(text))) {
            return "is a number, not an ISO 8601 time. Type the key as :number, which keeps serial dates and"
                    + " epoch times in order.";
        }
        return text.chars().anyMatch(Character::isDigit)
                ? "is not an ISO 8601 time. Give its pattern, such as " + OptionName.TIME_FORMAT.withText("d MMM yyyy")
                        + ", or pass " + OptionName.INVALID_LAST + "."
                : "";
    }

    private static String clockPattern(String clock) {
        if (clock.isEmpty()) {
            return "";
        }
        boolean halfDay = Character.isLetter(clock.charAt(clock.length() - 1));
        String seconds = clock.indexOf(':') == clock.lastIndexOf(':') ? "" : ":ss";
        return (halfDay ? " h:mm" : " H:mm") + seconds + (halfDay ? " a" : "");
    }

    /** Whether this is a date whose order as text may not be its order in time. */
    public static boolean misleadsAsText(String text) {
        return Patterns.DAY_AND_MONTH.matcher(text).matches()
                || Patterns.MISLEADING.matcher(text).matches();
    }

    /** Compiled only once a message needs them. */
    private static final class Patterns {
        static final Pattern DAY_AND_MONTH = Pattern.compile(
                "(?i)\\d{1,2}([-/.])\\d{1,2}\\1(\\d{4}|\\d{2})((?: \\d{1,2}(?::\\d\\d){1,2}(?: [AP]M)?)?)");
        static final Pattern MISLEADING = Pattern.compile(
                "\\d{4}-\\d\\d-\\d\\d[T ][\\d:.]+(?!.00:?00)[-+][\\d:]+|\\d{1,2}[ -]\\p{L}{3,9}[ -]\\d{2,4}|\\p{L}{3,9} \\d{1,2}, \\d{4}");
    }
}
