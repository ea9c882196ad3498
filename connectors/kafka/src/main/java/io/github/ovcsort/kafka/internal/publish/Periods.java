package io.github.ovcsort.kafka.internal.publish;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;

/** The days or hours of a zone, by which an export is split. Their numbers ascend with the local time. */
public record Periods(ChronoUnit unit, ZoneId zone) {
    /** The period of the records without a timestamp, and of all those of an export that is not split. */
    public static final long NONE = Long.MIN_VALUE;

    public long numberOf(long timestamp) {
        if (timestamp < 0) {
            return NONE;
        }
        Instant time = Instant.ofEpochMilli(timestamp);
        long local = time.getEpochSecond() + zone.getRules().getOffset(time).getTotalSeconds();
        return Math.floorDiv(local, unit.getDuration().toSeconds());
    }

    /** As Hive names a partition. */
    String directoryOf(long number) {
        if (number == NONE) {
            return "dt=__HIVE_DEFAULT_PARTITION__";
        }
        LocalDateTime start =
                LocalDateTime.ofEpochSecond(number * unit.getDuration().toSeconds(), 0, ZoneOffset.UTC);
        return "dt="
                + (unit == ChronoUnit.DAYS
                        ? start.toLocalDate()
                        : start.toString().replace(":00", ""));
    }

    public String unitName() {
        return unit == ChronoUnit.DAYS ? "day" : "hour";
    }
}
