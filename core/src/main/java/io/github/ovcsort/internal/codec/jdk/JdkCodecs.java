package io.github.ovcsort.internal.codec.jdk;

import io.github.ovcsort.internal.codec.value.ValueWriter;

import io.github.ovcsort.internal.codec.value.ValueReader;

import io.github.ovcsort.internal.codec.value.ValueCodec;

import io.github.ovcsort.internal.codec.value.SimpleCodec;

import io.github.ovcsort.internal.codec.value.Scalar;

import io.github.ovcsort.internal.codec.value.Refusal;

import io.github.ovcsort.internal.codec.value.Primitives;

import static io.github.ovcsort.internal.codec.value.SimpleCodec.immutable;
import static io.github.ovcsort.internal.codec.value.SimpleCodec.mutable;

import io.github.ovcsort.internal.bytes.Texts;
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

/** The JDK's remaining value classes. Going by name loads only the class that is needed. */
@SuppressWarnings("JavaUtilDate")
public final class JdkCodecs {
    private JdkCodecs() {}

    static @Nullable ValueCodec codecFor(Class<?> type) {
        return switch (type.getName()) {
            case "java.lang.Object" -> immutable((lock, out) -> {}, in -> new Object());
            case "java.lang.Class" -> immutable((value, out) -> out.writeShared(value, type), ValueReader::readShared);
            case "java.lang.StringBuilder" ->
                mutable((text, out) -> out.writeText(text.toString()), in -> new StringBuilder(in.readText()));
            case "java.util.Optional" ->
                SimpleCodec.<Optional<?>>immutable(
                        (value, out) -> out.write(value.orElse(null)), in -> Optional.ofNullable(in.read()));
            case "java.util.OptionalInt" ->
                JdkCodecs.<OptionalInt, Integer>optional(
                        OptionalInt.empty(), Scalar.INT, OptionalInt::getAsInt, OptionalInt::of);
            case "java.util.OptionalLong" ->
                JdkCodecs.<OptionalLong, Long>optional(
                        OptionalLong.empty(), Scalar.LONG, OptionalLong::getAsLong, OptionalLong::of);
            case "java.util.OptionalDouble" ->
                JdkCodecs.<OptionalDouble, Double>optional(
                        OptionalDouble.empty(), Scalar.DOUBLE, OptionalDouble::getAsDouble, OptionalDouble::of);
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
                mutable((date, out) -> out.writeSigned(date.getTime()), in -> new Date(in.readSigned()));
            case "java.sql.Date", "java.sql.Time", "java.sql.Timestamp" -> SqlDate.of(type);
            case "java.util.BitSet" ->
                mutable((bits, out) -> out.writeBytes(bits.toByteArray()), in -> BitSet.valueOf(in.readBytes()));
            case "java.util.Locale" -> text(Locale::toLanguageTag, Locale::forLanguageTag);
            case "java.util.Currency" -> text(Currency::getCurrencyCode, Currency::getInstance);
            case "java.net.URI" -> text(URI::toString, URI::create);
            case "java.net.Inet4Address", "java.net.Inet6Address" ->
                immutable(JdkCodecs::writeAddress, JdkCodecs::readAddress);
            case "java.nio.HeapByteBuffer" -> mutable(JdkCodecs::writeBuffer, in -> readBuffer(in, false));
            case "java.nio.HeapByteBufferR" -> mutable(JdkCodecs::writeBuffer, in -> readBuffer(in, true));
            case "java.io.File" -> text(File::getPath, File::new);
            case "java.util.concurrent.atomic.AtomicBoolean" ->
                mutable(
                        (flag, out) -> Primitives.writeBoolean(flag.get(), out),
                        in -> new AtomicBoolean(Primitives.readBoolean(in)));
            case "java.util.concurrent.atomic.AtomicInteger" ->
                mutable((count, out) -> out.writeSigned(count.get()), in -> new AtomicInteger((int) in.readSigned()));
            case "java.util.concurrent.atomic.AtomicLong" ->
                mutable((count, out) -> out.writeSigned(count.get()), in -> new AtomicLong(in.readSigned()));
            case "java.util.concurrent.atomic.AtomicReference" ->
                SimpleCodec.<AtomicReference<?>>mutable(
                        (holder, out) -> out.write(holder.get()), in -> new AtomicReference<>(in.read()));
            default -> forImplementation(type);
        };
    }

    private static @Nullable ValueCodec forImplementation(Class<?> type) {
        if (Path.class.isAssignableFrom(type)) {
            return JdkCodecs.<Path>text(Path::toString, Path::of);
        }
        return Charset.class.isAssignableFrom(type) ? text(Charset::name, Charset::forName) : null;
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
        Primitives.writeBoolean(buffer.order().equals(ByteOrder.BIG_ENDIAN), out);
    }

    private static ByteBuffer readBuffer(ValueReader in, boolean readOnly) {
        ByteBuffer buffer = ByteBuffer.wrap(in.readBytes());
        return (readOnly ? buffer.asReadOnlyBuffer() : buffer)
                .order(Primitives.readBoolean(in) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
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
                },
                in -> parse.apply(in.readText()));
    }

    @SuppressWarnings("unchecked") // The scalar is that of V.
    private static <O, V> ValueCodec optional(O empty, Scalar scalar, Function<O, V> get, Function<V, O> of) {
        return SimpleCodec.<O>immutable(
                (value, out) -> {
                    boolean present = !value.equals(empty);
                    Primitives.writeBoolean(present, out);
                    if (present) {
                        scalar.write(get.apply(value), out);
                    }
                },
                in -> Primitives.readBoolean(in) ? of.apply((V) scalar.read(in)) : empty);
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
    private record SqlDate(
            Constructor<?> fromMillis, @Nullable Method setNanos) implements ValueCodec {
        static SqlDate of(Class<?> type) {
            try {
                boolean hasNanos = type.getName().equals("java.sql.Timestamp");
                return new SqlDate(
                        type.getConstructor(long.class), hasNanos ? type.getMethod("setNanos", int.class) : null);
            } catch (NoSuchMethodException e) {
                throw new IllegalStateException(e);
            }
        }

        @Override
        @SuppressWarnings("JavaInstantGetSecondsGetNano") // The seconds are in the milliseconds.
        public void write(Object value, ValueWriter out) {
            out.writeSigned(((Date) value).getTime());
            if (setNanos != null) {
                out.writeCount(((Date) value).toInstant().getNano());
            }
        }

        @Override
        public Object read(ValueReader in) {
            try {
                Object date = fromMillis.newInstance(in.readSigned());
                if (setNanos != null) {
                    setNanos.invoke(date, in.readCount());
                }
                return date;
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        }
    }
}
