package io.github.ovcsort.internal.codec.jdk;

import static io.github.ovcsort.internal.codec.value.Scalars.BOOLEAN;
import static io.github.ovcsort.internal.codec.value.Scalars.INT;
import static io.github.ovcsort.internal.codec.value.Scalars.SIGNED;
import static io.github.ovcsort.internal.codec.value.SimpleCodec.immutable;
import static io.github.ovcsort.internal.codec.value.SimpleCodec.mutable;

import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.internal.codec.value.Heap;
import io.github.ovcsort.internal.codec.value.Refusal;
import io.github.ovcsort.internal.codec.value.Scalars;
import io.github.ovcsort.internal.codec.value.SimpleCodec;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import io.github.ovcsort.internal.codec.value.ValueReader;
import io.github.ovcsort.internal.codec.value.ValueWriter;
import java.io.File;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.AbstractMap;
import java.util.BitSet;
import java.util.Calendar;
import java.util.Collection;
import java.util.Currency;
import java.util.Date;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the codec of one of the JDK's classes, or of an enum. Going by name loads only the class that is needed. */
@SuppressWarnings({"JavaUtilDate", "JavaInstantGetSecondsGetNano"})
public final class JdkCodecs {
    private JdkCodecs() {}

    public static ValueCodec codecFor(Class<?> type) {
        ValueCodec codec;
        if (Enum.class.isAssignableFrom(type)) {
            codec = forEnum(type);
        } else if (Collection.class.isAssignableFrom(type)) {
            codec = CollectionCodecs.codecFor(type);
        } else if (Map.class.isAssignableFrom(type)) {
            codec = MapCodecs.codecFor(type);
        } else {
            codec = type.getName().startsWith("java.time.") ? TimeCodecs.codecFor(type) : forValue(type);
        }
        if (codec == null) {
            throw new Refusal(type, "is a class of the JDK that has no built-in codec");
        }
        return codec;
    }

    /** A constant with a body has a class of its own, under that of the enum. No constant takes heap of its own. */
    @SuppressWarnings("EnumOrdinal") // The bytes do not outlive the class.
    private static ValueCodec forEnum(Class<?> type) {
        Object[] constants = (type.isEnum() ? type : type.getSuperclass()).getEnumConstants();
        return immutable((value, out) -> out.writeCount(((Enum<?>) value).ordinal()), in -> constants[in.readCount()])
                .plus(-Heap.shallow(type));
    }

    private static @Nullable ValueCodec forValue(Class<?> type) {
        return switch (type.getName()) {
            case "java.lang.Object" -> immutable((lock, out) -> {}, in -> new Object());
            case "java.lang.Class" -> immutable((value, out) -> out.writeShared(value, type), ValueReader::readShared);
            case "java.lang.StringBuilder" -> mutable(JdkCodecs::writeBuilder, in -> new StringBuilder(in.readText()));
            case "java.util.Optional" ->
                SimpleCodec.<Optional<?>>holder(value -> value.orElse(null), Optional::ofNullable);
            case "java.util.OptionalInt" ->
                optional(OptionalInt.empty(), INT.as(OptionalInt::getAsInt, OptionalInt::of));
            case "java.util.OptionalLong" ->
                optional(OptionalLong.empty(), SIGNED.as(OptionalLong::getAsLong, OptionalLong::of));
            case "java.util.OptionalDouble" ->
                optional(OptionalDouble.empty(), Scalars.DOUBLE.as(OptionalDouble::getAsDouble, OptionalDouble::of));
            case "java.util.KeyValueHolder" -> entry(Map::entry);
            case "java.util.AbstractMap$SimpleImmutableEntry" -> entry(AbstractMap.SimpleImmutableEntry::new);
            // A map's own entries, as in Flux.fromIterable(map.entrySet()), come back detached from it.
            case "java.util.AbstractMap$SimpleEntry",
                    "java.util.HashMap$Node",
                    "java.util.HashMap$TreeNode",
                    "java.util.LinkedHashMap$Entry",
                    "java.util.TreeMap$Entry",
                    "java.util.Hashtable$Entry",
                    "java.util.EnumMap$EntryIterator$Entry",
                    "java.util.Collections$UnmodifiableMap$UnmodifiableEntrySet$UnmodifiableEntry",
                    "java.util.concurrent.ConcurrentHashMap$MapEntry" -> entry(AbstractMap.SimpleEntry::new);
            case "java.util.Date" ->
                SIGNED.<Date>as(Date::getTime, Date::new).plus(96).changing();
            case "java.sql.Date", "java.sql.Time", "java.sql.Timestamp" -> sqlDate(type.asSubclass(Date.class));
            case "java.util.BitSet" -> mutable(JdkCodecs::writeBits, in -> BitSet.valueOf(in.readBytes()));
            case "java.util.Locale" -> text(Locale::toLanguageTag, Locale::forLanguageTag);
            case "java.util.Currency" -> text(Currency::getCurrencyCode, Currency::getInstance);
            case "java.net.URI" -> text(URI::toString, URI::create);
            case "java.net.Inet4Address", "java.net.Inet6Address" ->
                immutable(JdkCodecs::writeAddress, JdkCodecs::readAddress).plus(128);
            case "java.nio.HeapByteBuffer" -> mutable(JdkCodecs::writeBuffer, in -> readBuffer(in, false));
            case "java.nio.HeapByteBufferR" -> mutable(JdkCodecs::writeBuffer, in -> readBuffer(in, true));
            case "java.io.File" -> text(File::getPath, File::new);
            case "java.util.concurrent.atomic.AtomicBoolean" ->
                BOOLEAN.as(AtomicBoolean::get, AtomicBoolean::new).changing();
            case "java.util.concurrent.atomic.AtomicInteger" ->
                INT.as(AtomicInteger::get, AtomicInteger::new).changing();
            case "java.util.concurrent.atomic.AtomicLong" ->
                SIGNED.as(AtomicLong::get, AtomicLong::new).changing();
            case "java.util.concurrent.atomic.AtomicReference" ->
                SimpleCodec.<AtomicReference<?>>holder(AtomicReference::get, AtomicReference::new)
                        .changing();
            default -> forImplementation(type);
        };
    }

    private static @Nullable ValueCodec forImplementation(Class<?> type) {
        if (Path.class.isAssignableFrom(type)) {
            return JdkCodecs.<Path>text(Path::toString, Path::of);
        }
        if (Calendar.class.isAssignableFrom(type)) {
            return mutable(JdkCodecs::writeCalendar, JdkCodecs::readCalendar).plus(640);
        }
        return Charset.class.isAssignableFrom(type) ? text(Charset::name, Charset::forName) : null;
    }

    /** All but its time, such as its zone and its rules for weeks, is kept once for a sort, as a calendar at the epoch. */
    private static void writeCalendar(Calendar calendar, ValueWriter out) {
        Calendar rules = (Calendar) calendar.clone();
        try {
            out.writeSigned(rules.getTimeInMillis());
        } catch (IllegalArgumentException e) {
            throw new Refusal(calendar.getClass(), "is not lenient, and is set to no valid time", e);
        }
        rules.setTimeInMillis(0);
        out.writeSchema(rules, calendar.getClass());
    }

    private static Calendar readCalendar(ValueReader in) {
        long millis = in.readSigned();
        Calendar calendar = (Calendar) ((Calendar) in.readShared()).clone();
        calendar.setTimeInMillis(millis);
        return calendar;
    }

    private static void writeBuilder(StringBuilder text, ValueWriter out) {
        out.writeText(text.toString());
        out.addHeap(2 * 16); // A new one has so much room to spare.
        out.addSpareHeap(2L * text.capacity());
    }

    private static void writeBits(BitSet bits, ValueWriter out) {
        out.writeBytes(bits.toByteArray());
        out.addHeap(Heap.ARRAY);
        out.addSpareHeap(bits.size() / Byte.SIZE);
    }

    /** The host's name is taken from {@code toString}, since {@code getHostName} may ask a name server. */
    private static void writeAddress(InetAddress address, ValueWriter out) {
        String text = address.toString();
        int slash = text.lastIndexOf('/');
        out.write(slash == 0 ? null : text.substring(0, slash));
        out.writeBytes(address.getAddress());
        if (address instanceof Inet6Address v6) {
            out.writeSigned(text.indexOf('%', slash) < 0 ? -1 : v6.getScopeId());
        }
    }

    private static InetAddress readAddress(ValueReader in) {
        String host = (String) in.read();
        byte[] bytes = in.readBytes();
        try {
            return bytes.length == Integer.BYTES
                    ? InetAddress.getByAddress(host, bytes)
                    : Inet6Address.getByAddress(host, bytes, (int) in.readSigned());
        } catch (UnknownHostException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Only the remaining bytes, which are all that {@code equals} sees. The array around them may be huge. */
    private static void writeBuffer(ByteBuffer buffer, ValueWriter out) {
        out.sink().reserve(buffer.remaining());
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(buffer.position(), bytes);
        out.writeBytes(bytes);
        out.addHeap(Heap.ARRAY);
        out.addSpareHeap(buffer.capacity());
        out.writeBoolean(buffer.order().equals(ByteOrder.BIG_ENDIAN));
    }

    private static ByteBuffer readBuffer(ValueReader in, boolean readOnly) {
        ByteBuffer buffer = ByteBuffer.wrap(in.readBytes());
        return (readOnly ? buffer.asReadOnlyBuffer() : buffer)
                .order(in.readBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    /** A class that is rebuilt from its text, which is checked since the text does not always say everything. */
    private static <T> ValueCodec text(Function<T, String> format, Function<String, T> parse) {
        return immutable(
                (value, out) -> {
                    String text = format.apply(value);
                    if (!value.equals(parse.apply(text))) {
                        throw new Refusal(
                                value.getClass(), "is not equal to what its text " + Texts.quote(text) + " gives");
                    }
                    out.writeText(text);
                    out.addHeap(512 + 6L * text.length()); // A URI, for one, keeps each part of its text again.
                },
                in -> parse.apply(in.readText()));
    }

    private static <O> ValueCodec optional(O empty, SimpleCodec<O> present) {
        return SimpleCodec.<O>immutable(
                (value, out) -> {
                    out.writeBoolean(value.equals(empty));
                    if (!value.equals(empty)) {
                        present.write(value, out);
                    }
                },
                in -> in.readBoolean() ? empty : present.read(in));
    }

    private static ValueCodec entry(BiFunction<@Nullable Object, @Nullable Object, Map.Entry<?, ?>> create) {
        return SimpleCodec.<Map.Entry<?, ?>>mutable(
                (entry, out) -> {
                    out.writeField("key", entry.getKey());
                    out.writeField("value", entry.getValue());
                },
                in -> create.apply(in.read(), in.read()));
    }

    /** The dates of JDBC, by reflection so that the library does not need module {@code java.sql}. */
    private static ValueCodec sqlDate(Class<? extends Date> type) {
        try {
            Constructor<? extends Date> fromMillis = type.getConstructor(long.class);
            Method setNanos = type.getSimpleName().equals("Timestamp") ? type.getMethod("setNanos", int.class) : null;
            return SIGNED.<Integer, Date>and(
                            INT,
                            Date::getTime,
                            date -> setNanos == null ? 0 : date.toInstant().getNano(),
                            (millis, nanos) -> newSqlDate(fromMillis, millis, setNanos, nanos))
                    .plus(96) // Printing one, or making one from text, leaves a calendar date inside it.
                    .changing();
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Date newSqlDate(
            Constructor<? extends Date> fromMillis, long millis, @Nullable Method setNanos, int nanos) {
        try {
            Date date = fromMillis.newInstance(millis);
            if (setNanos != null) {
                setNanos.invoke(date, nanos);
            }
            return date;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
