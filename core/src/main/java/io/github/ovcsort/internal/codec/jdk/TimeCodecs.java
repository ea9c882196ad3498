package io.github.ovcsort.internal.codec.jdk;

import static io.github.ovcsort.internal.codec.value.Scalars.LOCAL_DATE;
import static io.github.ovcsort.internal.codec.value.Scalars.LONG;
import static io.github.ovcsort.internal.codec.value.Scalars.SIGNED;
import static io.github.ovcsort.internal.codec.value.Scalars.TEXT;
import static io.github.ovcsort.internal.codec.value.SimpleCodec.immutable;

import io.github.ovcsort.internal.codec.value.Heap;
import io.github.ovcsort.internal.codec.value.Scalars;
import io.github.ovcsort.internal.codec.value.SimpleCodec;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import io.github.ovcsort.internal.codec.value.ValueWriter;
import java.time.Duration;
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

/** The classes of {@code java.time}, with their offsets, zones and nanoseconds. Two more are among the {@link Scalars}. */
final class TimeCodecs {
    private static final SimpleCodec<Integer> SMALL = SIGNED.as(Integer::longValue, Long::intValue);
    private static final SimpleCodec<LocalTime> TIME = LONG.as(LocalTime::toNanoOfDay, LocalTime::ofNanoOfDay);
    private static final SimpleCodec<LocalDateTime> DATE_TIME =
            LOCAL_DATE.and(TIME, LocalDateTime::toLocalDate, LocalDateTime::toLocalTime, LocalDateTime::of);
    private static final SimpleCodec<ZoneOffset> OFFSET =
            SMALL.as(ZoneOffset::getTotalSeconds, ZoneOffset::ofTotalSeconds).plus(Heap.STRING + 16);
    private static final SimpleCodec<ZoneId> ZONE = TEXT.as(ZoneId::getId, ZoneId::of);
    private static final SimpleCodec<OffsetDateTime> OFFSET_DATE_TIME =
            DATE_TIME.and(OFFSET, OffsetDateTime::toLocalDateTime, OffsetDateTime::getOffset, OffsetDateTime::of);

    private TimeCodecs() {}

    static @Nullable ValueCodec codecFor(Class<?> type) {
        return switch (type.getSimpleName()) {
            case "LocalTime" -> TIME;
            case "LocalDateTime" -> DATE_TIME;
            case "ZoneOffset" -> OFFSET;
            case "ZoneRegion" -> ZONE;
            case "OffsetTime" -> TIME.and(OFFSET, OffsetTime::toLocalTime, OffsetTime::getOffset, OffsetTime::of);
            case "OffsetDateTime" -> OFFSET_DATE_TIME;
            case "ZonedDateTime" ->
                OFFSET_DATE_TIME.and(
                        ZONE,
                        ZonedDateTime::toOffsetDateTime,
                        ZonedDateTime::getZone,
                        OffsetDateTime::atZoneSameInstant);
            case "Duration" -> SIGNED.and(SMALL, Duration::getSeconds, Duration::getNano, Duration::ofSeconds);
            case "Period" ->
                immutable(TimeCodecs::writePeriod, in -> Period.of(in.readInt(), in.readInt(), in.readInt()));
            case "Year" -> SMALL.as(Year::getValue, Year::of);
            case "YearMonth" -> LOCAL_DATE.as(YearMonth::atEndOfMonth, YearMonth::from);
            case "MonthDay" -> LOCAL_DATE.<MonthDay>as(day -> day.atYear(0), MonthDay::from);
            default -> forOtherCalendar(type);
        };
    }

    private static void writePeriod(Period period, ValueWriter out) {
        out.writeInt(period.getYears());
        out.writeInt(period.getMonths());
        out.writeInt(period.getDays());
    }

    /** The chronology is shared, since looking one up by its name may read files. */
    private static @Nullable ValueCodec forOtherCalendar(Class<?> type) {
        SimpleCodec<Chronology> calendar =
                immutable((shared, out) -> out.writeShared(shared, type), in -> (Chronology) in.readShared());
        SimpleCodec<ChronoLocalDate> date = calendar.and(
                SIGNED, ChronoLocalDate::getChronology, ChronoLocalDate::toEpochDay, Chronology::dateEpochDay);
        SimpleCodec<ChronoLocalDateTime<?>> local = date.and(
                TIME, ChronoLocalDateTime::toLocalDate, ChronoLocalDateTime::toLocalTime, ChronoLocalDate::atTime);
        SimpleCodec<ChronoZonedDateTime<?>> atOffset = local.and(
                OFFSET,
                ChronoZonedDateTime::toLocalDateTime,
                ChronoZonedDateTime::getOffset,
                ChronoLocalDateTime::atZone);
        if (ChronoZonedDateTime.class.isAssignableFrom(type)) {
            return atOffset.<ZoneId, ChronoZonedDateTime<?>>and(
                    ZONE, zoned -> zoned, ChronoZonedDateTime::getZone, ChronoZonedDateTime::withZoneSameInstant);
        }
        return ChronoLocalDate.class.isAssignableFrom(type)
                ? date
                : ChronoLocalDateTime.class.isAssignableFrom(type) ? local : null;
    }
}
