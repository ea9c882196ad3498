package io.github.ovcsort.files.internal.bind;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.files.internal.key.value.TimeFormat;
import io.github.ovcsort.internal.bytes.Texts;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAccessor;
import java.util.Date;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.module.SimpleModule;

/** Reads and writes times for Jackson in the user's pattern and zone. */
record WrittenTimes(@Nullable TimeFormat format, @Nullable ZoneId zone) {
    private static final Set<Class<?>> INSTANTS =
            Set.of(Instant.class, OffsetDateTime.class, ZonedDateTime.class, Date.class);
    private static final Set<Class<?>> LOCAL = Set.of(LocalDateTime.class, LocalDate.class, LocalTime.class);

    /** The mapper itself, unless the rules say something of times. */
    static ObjectMapper applyTo(ObjectMapper mapper, KeyRules rules) {
        if (rules.timeFormat() == null && rules.zone() == null) {
            return mapper;
        }
        WrittenTimes times = new WrittenTimes(rules.timeFormat(), rules.zone());
        Set<Class<?>> types = new HashSet<>(INSTANTS);
        types.addAll(rules.timeFormat() == null ? Set.of() : LOCAL);
        SimpleModule module =
                TextReading.module("times", types::contains, (parser, type) -> times.read(parser.getString(), type));
        for (Class<?> type : types) {
            module.addSerializer(type, new ValueSerializer<Object>() {
                @Override
                public void serialize(Object time, JsonGenerator json, SerializationContext context) {
                    json.writeString(times.write(time));
                }
            });
        }
        return mapper.rebuild().addModule(module).build();
    }

    /** Text that is neither in the pattern nor a local time of ISO 8601 is left to Jackson. */
    private Object read(String text, Class<?> type) {
        TimeFormat.Parsed parsed = format == null ? null : format.parse(text, zone);
        try {
            LocalDateTime time = parsed != null
                    ? parsed.time()
                    : LocalDateTime.parse(text.contains(":") ? text.replace(' ', 'T') : text + "T00:00");
            ZoneId own = parsed == null ? null : parsed.zone();
            if (LOCAL.contains(type)) {
                return type == LocalDate.class
                        ? time.toLocalDate()
                        : type == LocalTime.class ? time.toLocalTime() : time;
            }
            ZoneId where = own != null ? own : zoneOrUtc();
            if (where.getRules().getTransition(time) != null) {
                throw new FileException(Texts.quote(text) + " falls in an hour that " + where
                        + " skips or repeats. Write such times with their offset.");
            }
            return as(type, time.atZone(where));
        } catch (DateTimeParseException notLocal) {
            return text;
        }
    }

    private static Object as(Class<?> type, ZonedDateTime time) {
        if (type == ZonedDateTime.class || type == OffsetDateTime.class) {
            return type == ZonedDateTime.class ? time : time.toOffsetDateTime();
        }
        return type == Date.class ? Date.from(time.toInstant()) : time.toInstant();
    }

    @SuppressWarnings("JavaUtilDate") // A java.sql.Date refuses toInstant().
    private String write(Object time) {
        if (time instanceof Date date) {
            return write(Instant.ofEpochMilli(date.getTime()));
        }
        TemporalAccessor shown = (TemporalAccessor) time;
        if (time instanceof LocalDate date) {
            shown = date.atStartOfDay();
        } else if (time instanceof Instant || (!LOCAL.contains(time.getClass()) && !keepsOwnZone())) {
            shown = Instant.from(shown).atZone(zoneOrUtc());
        }
        try {
            return format == null ? DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(shown) : format.format(shown);
        } catch (DateTimeException lacksAField) {
            return time.toString();
        }
    }

    private boolean keepsOwnZone() {
        return zone == null && format != null && format.hasZone();
    }

    private ZoneId zoneOrUtc() {
        return zone == null ? ZoneOffset.UTC : zone;
    }
}
