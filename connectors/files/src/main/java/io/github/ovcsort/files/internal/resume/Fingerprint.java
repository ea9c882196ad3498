package io.github.ovcsort.files.internal.resume;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.files.internal.io.Digest;
import io.github.ovcsort.files.internal.io.OptionName;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells one piece of work from another, so that a checkpoint is taken up only by the call that made it. It walks the
 * fields of the object that holds the options, and so a new option counts unless it is expressly left out.
 *
 * <p>Listeners and {@link SortOptions} never count, since the result does not depend on them. Of a function only the
 * presence counts. Values are kept as digests, so none can leak a secret.
 */
public final class Fingerprint {
    /** The names of the options that files and topics share, by field. */
    private static final Map<String, String> KEY_RULES = Map.of(
            "rules.decimalMark", OptionName.DECIMAL_MARK.toString(),
            "rules.timeFormat", OptionName.TIME_FORMAT.toString(),
            "rules.zone", OptionName.ZONE.toString(),
            "rules.invalid", OptionName.INVALID.toString());

    private final Lookup caller;
    private final Map<String, String> names;
    private final Set<String> leftOut;
    private final Map<String, String> digests = new LinkedHashMap<>();

    /**
     * Fields are given by their paths, such as {@code layout.header}.
     *
     * @param caller opens the fields of the caller's module
     * @param names the {@link OptionName} of each field, or words for it. Any other goes by its own name, in words.
     * @param leftOut the fields that may differ when the work is resumed
     */
    public Fingerprint(Lookup caller, Map<String, String> names, Set<String> leftOut) {
        this.caller = caller;
        this.names = names;
        this.leftOut = leftOut;
    }

    /** The digest of each part, by its name. */
    public Map<String, String> digests() {
        return digests;
    }

    public Fingerprint add(String name, @Nullable Object value) {
        byte[] text = (digests.getOrDefault(name, "") + describe(value)).getBytes(UTF_8);
        Digest digest = new Digest();
        digest.write(text, 0, text.length);
        digests.put(name, digest.sha256());
        return this;
    }

    /** Adds each field under its own name. One that has no name and holds further options is taken apart. */
    public Fingerprint addFieldsOf(Object options) {
        addFields(options, "");
        return this;
    }

    private void addFields(Object holder, String prefix) {
        for (Field field : fieldsOf(holder)) {
            String path = prefix + field.getName();
            if (leftOut.contains(path)) {
                continue;
            }
            Object value = valueOf(field, holder);
            String name = names.getOrDefault(path, KEY_RULES.get(path));
            if (name == null && value != null && hasParts(value)) {
                addFields(value, path + ".");
            } else {
                add(name != null ? name : path.replaceAll("\\.|(?=[A-Z])", " ").toLowerCase(Locale.ROOT), value);
            }
        }
    }

    /** A text that is the same in every process for equal values, and for no others. */
    private String describe(@Nullable Object value) {
        if (value == null) {
            return "-";
        }
        if (value instanceof Path path) {
            return describe(path.toAbsolutePath().normalize().toString());
        }
        if (value instanceof Set<?> set) {
            return set.stream().map(this::describe).sorted().toList().toString();
        }
        if (value instanceof Map<?, ?> map) {
            return describe(map.entrySet());
        }
        if (value instanceof Map.Entry<?, ?> entry) {
            return describe(entry.getKey()) + describe(entry.getValue());
        }
        if (value instanceof Collection<?> list) {
            return describeAll(list.stream());
        }
        if (value.getClass().isArray()) {
            return describeAll(IntStream.range(0, Array.getLength(value)).mapToObj(index -> Array.get(value, index)));
        }
        if (hasParts(value)) {
            return value.getClass().getName()
                    + fieldsOf(value).stream()
                            .map(field -> describe(valueOf(field, value)))
                            .toList();
        }
        if (!hasOwnText(value)) {
            throw new IllegalStateException("A checkpoint cannot tell one " + value.getClass() + " from another.");
        }
        return value.toString().length() + ":" + value;
    }

    private String describeAll(Stream<?> values) {
        return values.map(this::describe).toList().toString();
    }

    private static boolean hasParts(Object value) {
        return value.getClass().getName().startsWith("io.github.ovcsort.")
                && !value.getClass().isHidden()
                && (value instanceof Record || !hasOwnText(value));
    }

    private static boolean hasOwnText(Object value) {
        return Arrays.stream(value.getClass().getMethods())
                .anyMatch(method -> method.getName().equals("toString") && method.getDeclaringClass() != Object.class);
    }

    private static List<Field> fieldsOf(Object holder) {
        return Stream.<Class<?>>iterate(holder.getClass(), type -> type != Object.class, Class::getSuperclass)
                .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
                .filter(field -> !Modifier.isStatic(field.getModifiers()) && field.getType() != SortOptions.class)
                .filter(field -> !isListener(field))
                .toList();
    }

    private static boolean isFunction(Field field) {
        return field.getType().isAnnotationPresent(FunctionalInterface.class);
    }

    private static boolean isListener(Field field) {
        return isFunction(field)
                && Arrays.stream(field.getType().getMethods())
                        .filter(method -> Modifier.isAbstract(method.getModifiers()))
                        .allMatch(method -> method.getReturnType() == void.class);
    }

    private @Nullable Object valueOf(Field field, Object holder) {
        Class<?> type = field.getDeclaringClass();
        Lookup opener = type.getModule().equals(caller.lookupClass().getModule()) ? caller : MethodHandles.lookup();
        try {
            Object value = MethodHandles.privateLookupIn(type, opener)
                    .unreflectVarHandle(field)
                    .get(holder);
            return value != null && isFunction(field) ? "a function" : value;
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("A checkpoint cannot read " + field + ".", e);
        }
    }
}
