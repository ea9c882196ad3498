package io.github.ovcsort.internal.key;

import static io.github.ovcsort.internal.key.OrderedLong.read;
import static io.github.ovcsort.internal.key.OrderedLong.readInt;
import static io.github.ovcsort.internal.key.OrderedLong.write;
import static java.time.temporal.ChronoField.NANO_OF_SECOND;
import static java.time.temporal.ChronoField.PROLEPTIC_MONTH;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.ByteSource;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.Map;

/**
 * The byte forms of dates and times. Where one instant is seen at two offsets, {@code compareTo} goes on to the local
 * time, which is the order of the offsets, and then to the zone's id. So do the bytes.
 */
@SuppressWarnings("JavaUtilDate") // Users' keys may be dates.
final class TimeForms {
    private static final long NANOS_PER_SECOND = 1_000_000_000;
    private static final int DAY_SLOTS = 32;

    private static final Map<Class<?>, KeyForm<?>> FORMS = KeyForm.byType(
            OrderedLong.form(Date.class, Date::getTime, Date::new),
            OrderedLong.form(LocalDate.class, LocalDate::toEpochDay, LocalDate::ofEpochDay),
            OrderedLong.form(LocalTime.class, LocalTime::toNanoOfDay, LocalTime::ofNanoOfDay),
            OrderedLong.form(Year.class, Year::getValue, year -> Year.of((int) year)),
            OrderedLong.form(
                    YearMonth.class,
                    month -> month.getLong(PROLEPTIC_MONTH),
                    months -> YearMonth.of(0, 1).plusMonths(months)),
            OrderedLong.form(
                    MonthDay.class,
                    day -> (long) day.getMonthValue() * DAY_SLOTS + day.getDayOfMonth(),
                    slot -> MonthDay.of((int) slot / DAY_SLOTS, (int) slot % DAY_SLOTS)),
            // Offsets compare from east to west, the order in which a time of day comes round.
            OrderedLong.form(
                    ZoneOffset.class,
                    offset -> -offset.getTotalSeconds(),
                    seconds -> ZoneOffset.ofTotalSeconds((int) -seconds)),
            KeyForm.twoWay(
                    Instant.class,
                    TimeForms::writeInstant,
                    (source, end) -> Instant.ofEpochSecond(read(source), read(source))),
            KeyForm.twoWay(
                    Duration.class,
                    (duration, sink) -> writeSeconds(duration.getSeconds(), duration.getNano(), sink),
                    (source, end) -> Duration.ofSeconds(read(source), read(source))),
            KeyForm.twoWay(
                    LocalDateTime.class,
                    (time, sink) -> writeSeconds(time.toEpochSecond(ZoneOffset.UTC), time.get(NANO_OF_SECOND), sink),
                    (source, end) -> LocalDateTime.ofEpochSecond(read(source), readInt(source), ZoneOffset.UTC)),
            KeyForm.twoWay(OffsetTime.class, TimeForms::writeOffsetTime, TimeForms::readOffsetTime),
            KeyForm.twoWay(OffsetDateTime.class, TimeForms::writeOffsetDateTime, TimeForms::readOffsetDateTime),
            KeyForm.twoWay(ZonedDateTime.class, TimeForms::writeZoned, TimeForms::readZoned));

    private TimeForms() {}

    static KeyForm<?> of(Class<?> type) {
        return FORMS.getOrDefault(type, KeyForm.NONE);
    }

    /** JDBC's dates are known by name, so that the module {@code java.sql} need not be there. */
    static <D extends Date> KeyForm<?> ofDate(Class<D> type) {
        return switch (type.getName()) {
            case "java.sql.Timestamp" -> KeyForm.oneWay(type, (stamp, sink) -> writeInstant(stamp.toInstant(), sink));
            case "java.sql.Date", "java.sql.Time" -> KeyForm.oneWay(type, (date, sink) -> write(date.getTime(), sink));
            default -> of(type);
        };
    }

    private static void writeInstant(Instant instant, ByteSink sink) {
        writeSeconds(instant.getEpochSecond(), instant.getNano(), sink);
    }

    private static void writeSeconds(long seconds, int nanos, ByteSink sink) {
        write(seconds, sink);
        write(nanos, sink);
    }

    private static void writeOffsetTime(OffsetTime time, ByteSink sink) {
        int offset = time.getOffset().getTotalSeconds();
        write(time.toLocalTime().toNanoOfDay() - offset * NANOS_PER_SECOND, sink);
        write(offset, sink);
    }

    private static OffsetTime readOffsetTime(ByteSource source, int end) {
        long nanos = read(source);
        int offset = readInt(source);
        return LocalTime.ofNanoOfDay(nanos + offset * NANOS_PER_SECOND).atOffset(ZoneOffset.ofTotalSeconds(offset));
    }

    private static void writeOffsetDateTime(OffsetDateTime time, ByteSink sink) {
        writeSeconds(time.toEpochSecond(), time.getNano(), sink);
        write(time.getOffset().getTotalSeconds(), sink);
    }

    private static OffsetDateTime readOffsetDateTime(ByteSource source, int end) {
        long seconds = read(source);
        int nanos = readInt(source);
        ZoneOffset offset = ZoneOffset.ofTotalSeconds(readInt(source));
        return LocalDateTime.ofEpochSecond(seconds, nanos, offset).atOffset(offset);
    }

    private static void writeZoned(ZonedDateTime time, ByteSink sink) {
        writeOffsetDateTime(time.toOffsetDateTime(), sink);
        TextForms.writeUtf16(time.getZone().getId(), sink);
    }

    private static ZonedDateTime readZoned(ByteSource source, int end) {
        OffsetDateTime time = readOffsetDateTime(source, end);
        return time.atZoneSameInstant(ZoneId.of(TextForms.read(source, end)));
    }
}
