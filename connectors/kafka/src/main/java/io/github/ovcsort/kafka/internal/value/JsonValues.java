package io.github.ovcsort.kafka.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.internal.bytes.ByteSink;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.NumberOutput;

/** Writes decoded values as JSON, with the same bytes on every JDK. */
public final class JsonValues {
    private static final int NANO_DIGITS = 9;

    /** Writes a value that is not null. */
    @FunctionalInterface
    interface Writer {
        void write(Object value, ByteSink sink);
    }

    private JsonValues() {}

    static Writer writerOf(ValueType type) {
        return (value, sink) -> write(type, value, sink);
    }

    static void write(Writer writer, @Nullable Object value, ByteSink sink) {
        if (value == null) {
            sink.writeAscii("null");
        } else {
            writer.write(value, sink);
        }
    }

    public static void write(ValueType type, @Nullable Object value, ByteSink sink) {
        if (value == null) {
            sink.writeAscii("null");
            return;
        }
        switch (type.kind) {
            case NULL, BOOLEAN, INT, LONG -> sink.writeAscii(value.toString());
            case FLOAT -> writeNumber(NumberOutput.toString((Float) value, true), Float.isFinite((Float) value), sink);
            case DOUBLE -> writeDouble((Number) value, sink);
            case DECIMAL -> sink.writeAscii(((BigDecimal) value).toPlainString());
            case TEXT, DATE, TIMESTAMP -> writeText(value.toString(), sink);
            case TIME, DURATION -> writeText(textOf(value), sink);
            case LOCAL_TIMESTAMP -> writeText(value.toString().replace("Z", ""), sink);
            case BYTES -> writeText(Base64.getEncoder().encodeToString((byte[]) value), sink);
            case JSON -> {
                byte[] json = ((String) value).getBytes(UTF_8);
                sink.write(json, 0, json.length);
            }
            case RECORD -> writeRecord(type, (Object[]) value, sink);
            case UNION -> writeBranch(type, (Object[]) value, sink);
            case LIST -> writeList(writerOf(type.typeOf(0)), (List<?>) value, sink);
            case MAP -> writeMap(writerOf(type.typeOf(1)), (Map<?, ?>) value, sink);
        }
    }

    /** A time of day as in ISO 8601, or a duration as in ProtoJSON: seconds with 0, 3, 6 or 9 decimals. */
    public static String textOf(Object timeOrDuration) {
        if (!(timeOrDuration instanceof Duration duration)) {
            return DateTimeFormatter.ISO_LOCAL_TIME.format((LocalTime) timeOrDuration);
        }
        int nanos = duration.toNanosPart();
        int decimals = nanos == 0 ? 0 : nanos % 1_000_000 == 0 ? 3 : nanos % 1000 == 0 ? 6 : NANO_DIGITS;
        return secondsOf(duration).setScale(decimals, RoundingMode.UNNECESSARY).toPlainString() + "s";
    }

    static BigDecimal secondsOf(Duration duration) {
        return BigDecimal.valueOf(duration.toSeconds()).add(BigDecimal.valueOf(duration.toNanosPart(), NANO_DIGITS));
    }

    private static void writeDouble(Number number, ByteSink sink) {
        if (number instanceof Double binary) {
            writeNumber(NumberOutput.toString(binary, true), Double.isFinite(binary), sink);
        } else {
            sink.writeAscii(number.toString());
        }
    }

    /** JSON has no number for NaN or an infinity. */
    private static void writeNumber(String number, boolean finite, ByteSink sink) {
        sink.writeAscii(finite ? number : '"' + number + '"');
    }

    private static void writeText(String text, ByteSink sink) {
        byte[] bytes = text.getBytes(UTF_8);
        JsonText.write(bytes, 0, bytes.length, sink);
    }

    private static void writeRecord(ValueType type, @Nullable Object[] values, ByteSink sink) {
        sink.writeByte('{');
        for (int i = 0; i < values.length; i++) {
            writeName(type.fields.get(i).name(), i, sink);
            write(type.typeOf(i), values[i], sink);
        }
        sink.writeByte('}');
    }

    private static void writeBranch(ValueType type, @Nullable Object[] branches, ByteSink sink) {
        int branch = ValueType.branchOf(branches);
        write(type.typeOf(branch), branches[branch], sink);
    }

    static void writeList(Writer element, List<?> values, ByteSink sink) {
        sink.writeByte('[');
        for (int i = 0; i < values.size(); i++) {
            separate(i, sink);
            write(element, values.get(i), sink);
        }
        sink.writeByte(']');
    }

    static void writeMap(Writer values, Map<?, ?> map, ByteSink sink) {
        sink.writeByte('{');
        int index = 0;
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            writeName(entry.getKey().toString(), index++, sink);
            write(values, entry.getValue(), sink);
        }
        sink.writeByte('}');
    }

    static void writeName(String name, int index, ByteSink sink) {
        separate(index, sink);
        writeText(name, sink);
        sink.writeByte(':');
    }

    private static void separate(int index, ByteSink sink) {
        if (index > 0) {
            sink.writeByte(',');
        }
    }
}
