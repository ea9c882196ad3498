package io.github.ovcsort.internal.codec.library;

import static io.github.ovcsort.internal.codec.value.SimpleCodec.via;
import static java.util.Objects.requireNonNull;

import io.github.ovcsort.internal.codec.object.BeanCodec;
import io.github.ovcsort.internal.codec.value.Access;
import io.github.ovcsort.internal.codec.value.Heap;
import io.github.ovcsort.internal.codec.value.Refusal;
import io.github.ovcsort.internal.codec.value.SimpleCodec;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import io.github.ovcsort.internal.codec.value.ValueReader;
import io.github.ovcsort.internal.codec.value.ValueWriter;
import java.lang.reflect.Field;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.CollectionUtils;
import org.springframework.util.LinkedCaseInsensitiveMap;
import org.springframework.util.MultiValueMap;
import org.springframework.util.ReflectionUtils;

/** Those of Spring's maps that are more than a wrapper of one of the JDK's. */
final class SpringCodecs implements CodecProvider {
    @Override
    public @Nullable ValueCodec codecFor(Class<?> type) {
        return switch (type.getName().replaceFirst("org\\.springframework\\.", "")) {
            case "util.LinkedCaseInsensitiveMap" ->
                SimpleCodec.mutable(SpringCodecs::writeRow, SpringCodecs::readRow)
                        .plus(2 * Heap.COLLECTION);
            case "util.UnmodifiableMultiValueMap" ->
                via(
                        inner(type, "delegate"),
                        (MultiValueMap<?, ?> map) -> CollectionUtils.unmodifiableMultiValueMap(map));
            case "util.SingleToMultiValueMapAdapter" ->
                via(inner(type, "targetMap"), (Map<?, ?> map) -> MultiValueMap.fromSingleValue(map));
            // It points back at its accessor. A constructor would give the copy another id.
            case "messaging.support.MessageHeaderAccessor$MutableMessageHeaders" -> new BeanCodec(type.getSuperclass());
            default -> null;
        };
    }

    /** The map behind a view, which may ignore case. The view's other fields are caches. */
    @SuppressWarnings("unchecked") // The callers know the field's type.
    private static <M> Function<Object, M> inner(Class<?> view, String name) {
        Field field = ReflectionUtils.findField(view, name);
        if (field == null) {
            throw new Refusal(view, "is from a version of Spring that has no built-in codec");
        }
        Access.open(field, view);
        return value -> (M) requireNonNull(Access.get(field, value));
    }

    private static void writeRow(LinkedCaseInsensitiveMap<?> row, ValueWriter out) {
        out.writeSchema(row.getLocale(), LinkedCaseInsensitiveMap.class);
        out.writeSize(row.size(), 2 * Heap.NODE + Heap.STRING);
        row.forEach((column, value) -> {
            out.writeText(column);
            out.addHeap(2L * column.length()); // A second map has each name in lower case.
            out.writeField(column, value);
        });
    }

    private static LinkedCaseInsensitiveMap<?> readRow(ValueReader in) {
        Locale locale = (Locale) in.readShared();
        int columns = in.readCount();
        LinkedCaseInsensitiveMap<@Nullable Object> row = new LinkedCaseInsensitiveMap<>(columns, locale);
        for (int i = 0; i < columns; i++) {
            row.put(in.readText(), in.read());
        }
        return row;
    }
}
