package io.github.ovcsort.internal.codec.jdk;

import io.github.ovcsort.internal.codec.value.ValueWriter;

import io.github.ovcsort.internal.codec.value.ValueReader;

import io.github.ovcsort.internal.codec.value.ValueCodec;

import io.github.ovcsort.internal.codec.value.SimpleCodec;

import io.github.ovcsort.internal.codec.value.Scalar;

import static io.github.ovcsort.internal.codec.value.SimpleCodec.immutable;

import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.chrono.ChronoLocalDate;
import java.time.chrono.ChronoLocalDateTime;
import java.time.chrono.ChronoZonedDateTime;
import java.time.chrono.Chronology;
import org.jspecify.annotations.Nullable;

/** The classes of {@code java.time}, with their offsets, zones and nanoseconds. Two more are {@link Scalar}s. */
public final class TimeCodecs {
    private TimeCodecs() {}

    static @Nullable ValueCodec codecFor(Class<?> type) {
        return switch (type.getName()) {
            case "java.time.LocalTime" -> immutable(TimeCodecs::writeTime, TimeCodecs::readTime);
            case "java.time.LocalDateTime" -> immutable(TimeCodecs::writeDateTime, TimeCodecs::readDateTime);
            case "java.time.ZoneOffset" -> immutable(TimeCodecs::writeOffset, TimeCodecs::readOffset);
            case "java.time.ZoneRegion" -> immutable(TimeCodecs::writeZone, TimeCodecs::readZone);
            case "java.time.OffsetTime" ->
                immutable(TimeCodecs::writeOffsetTime, in -> OffsetTime.of(readTime(in), readOffset(in)));
            case "java.time.OffsetDateTime" ->
                immutable(TimeCodecs::writeOffsetDateTime, in -> OffsetDateTime.of(readDateTime(in), readOffset(in)));
            case "java.time.ZonedDateTime" ->
                immutable(
                        TimeCodecs::writeZoned,
                        in -> ZonedDateTime.ofInstant(readDateTime(in), readOffset(in), readZone(in)));
            case "java.time.Duration" ->
                immutable(TimeCodecs::writeDuration, in -> Duration.ofSeconds(in.readSigned(), in.readCount()));
            case "java.time.Period" ->
                immutable(TimeCodecs::writePeriod, in -> Period.of(readInt(in), readInt(in), readInt(in)));
            case "java.time.Year" ->
                immutable((year, out) -> out.writeSigned(year.getValue()), in -> Year.of(readInt(in)));
            case "java.time.YearMonth" ->
                immutable((month, out) -> writeDate(month.atDay(1), out), in -> YearMonth.from(readDate(in)));
            case "java.time.MonthDay" ->
                immutable((day, out) -> writeDate(day.atYear(0), out), in -> MonthDay.from(readDate(in)));
            default -> forOtherCalendar(type);
        };
    }

    private static @Nullable ValueCodec forOtherCalendar(Class<?> type) {
        if (ChronoLocalDate.class.isAssignableFrom(type)) {
            return immutable(TimeCodecs::writeChronoDate, TimeCodecs::readChronoDate);
        }
        if (ChronoLocalDateTime.class.isAssignableFrom(type)) {
            return immutable(TimeCodecs::writeChronoDateTime, TimeCodecs::readChronoDateTime);
        }
        if (ChronoZonedDateTime.class.isAssignableFrom(type)) {
            return SimpleCodec.<ChronoZonedDateTime<?>>immutable(
                    (zoned, out) -> {
                        writeChronoDateTime(zoned.toLocalDateTime(), out);
                        writeOffset(zoned.getOffset(), out);
                        writeZone(zoned.getZone(), out);
                    },
                    in -> readChronoDateTime(in).atZone(readOffset(in)).withZoneSameInstant(readZone(in)));
        }
        return null;
    }

    private static int readInt(ValueReader in) {
        return (int) in.readSigned();
    }

    private static void writeDate(LocalDate date, ValueWriter out) {
        Scalar.LOCAL_DATE.write(date, out);
    }

    private static LocalDate readDate(ValueReader in) {
        return (LocalDate) Scalar.LOCAL_DATE.read(in);
    }

    private static void writeTime(LocalTime time, ValueWriter out) {
        out.sink().writeLong(time.toNanoOfDay());
    }

    private static LocalTime readTime(ValueReader in) {
        return LocalTime.ofNanoOfDay(in.source().readLong());
    }

    private static void writeDateTime(LocalDateTime dateTime, ValueWriter out) {
        writeDate(dateTime.toLocalDate(), out);
        writeTime(dateTime.toLocalTime(), out);
    }

    private static LocalDateTime readDateTime(ValueReader in) {
        return LocalDateTime.of(readDate(in), readTime(in));
    }

    private static void writeOffset(ZoneOffset offset, ValueWriter out) {
        out.writeSigned(offset.getTotalSeconds());
    }

    private static ZoneOffset readOffset(ValueReader in) {
        return ZoneOffset.ofTotalSeconds(readInt(in));
    }

    private static void writeZone(ZoneId zone, ValueWriter out) {
        out.writeText(zone.getId());
    }

    private static ZoneId readZone(ValueReader in) {
        return ZoneId.of(in.readText());
    }

    private static void writeOffsetTime(OffsetTime time, ValueWriter out) {
        writeTime(time.toLocalTime(), out);
        writeOffset(time.getOffset(), out);
    }

    private static void writeOffsetDateTime(OffsetDateTime dateTime, ValueWriter out) {
        writeDateTime(dateTime.toLocalDateTime(), out);
        writeOffset(dateTime.getOffset(), out);
    }

    private static void writeZoned(ZonedDateTime dateTime, ValueWriter out) {
        writeOffsetDateTime(dateTime.toOffsetDateTime(), out);
        writeZone(dateTime.getZone(), out);
    }

    private static void writeDuration(Duration duration, ValueWriter out) {
        out.writeSigned(duration.getSeconds());
        out.writeCount(duration.getNano());
    }

    private static void writePeriod(Period period, ValueWriter out) {
        out.writeSigned(period.getYears());
        out.writeSigned(period.getMonths());
        out.writeSigned(period.getDays());
    }

    /** The chronology is shared, since looking one up by its name may read files. */
    private static void writeChronoDate(ChronoLocalDate date, ValueWriter out) {
        out.writeShared(date.getChronology(), date.getClass());
        out.writeSigned(date.toEpochDay());
    }

    private static ChronoLocalDate readChronoDate(ValueReader in) {
        return ((Chronology) in.readShared()).dateEpochDay(in.readSigned());
    }

    private static void writeChronoDateTime(ChronoLocalDateTime<?> dateTime, ValueWriter out) {
        writeChronoDate(dateTime.toLocalDate(), out);
        writeTime(dateTime.toLocalTime(), out);
    }

    private static ChronoLocalDateTime<?> readChronoDateTime(ValueReader in) {
        return readChronoDate(in).atTime(readTime(in));
    }
}
