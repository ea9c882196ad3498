package io.github.ovcsort.internal.key;

import io.github.ovcsort.internal.codec.value.Access;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The properties that a class keeps out of what it shows, and that an order would reveal. Annotations go by their names, so
 * that none of their libraries is needed.
 */
final class HiddenProperties {
    private static final Pattern ACCESSOR_PREFIX = Pattern.compile("^(get|set|is)(?=\\P{Ll})");
    private static final Set<String> HIDING = Set.of("JsonIgnore", "JsonIgnoreType", "JsonbTransient", "Transient");

    private HiddenProperties() {}

    /** Whether a path of one or two steps from a class is hidden by that class or by any type that it extends. */
    static boolean hides(Class<?> type, String path) {
        if (Access.isJdk(type)) {
            return false;
        }
        return isMarked(type)
                || lists(type, path)
                || Arrays.stream(type.getDeclaredFields()).anyMatch(field -> hides(field, path))
                || Arrays.stream(type.getDeclaredMethods()).anyMatch(method -> hides(method, path))
                || Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                        .anyMatch(parent -> hides(parent, path));
    }

    private static <M extends Member & AnnotatedElement> boolean hides(M member, String path) {
        String[] steps = path.split("\\.", 2);
        boolean isNamed = member.getName().equalsIgnoreCase(steps[0])
                || ACCESSOR_PREFIX.matcher(member.getName()).replaceFirst("").equalsIgnoreCase(steps[0]);
        boolean isTransient = member instanceof Field && Modifier.isTransient(member.getModifiers());
        return isNamed && (isTransient || isMarked(member) || (steps.length > 1 && lists(member, steps[1])));
    }

    private static boolean isMarked(AnnotatedElement element) {
        return Arrays.stream(element.getAnnotations())
                .anyMatch(mark -> HIDING.contains(nameOf(mark))
                        ? !Boolean.FALSE.equals(valueOf(mark, "value"))
                        : nameOf(mark).equals("JsonProperty")
                                && "WRITE_ONLY".equals(String.valueOf(valueOf(mark, "access"))));
    }

    /** Whether one of Jackson's lists of properties leaves this one out. */
    private static boolean lists(AnnotatedElement element, String name) {
        return Arrays.stream(element.getAnnotations()).anyMatch(mark -> {
            boolean listed = valueOf(mark, "value") instanceof String[] names
                    && List.of(names).contains(name);
            return switch (nameOf(mark)) {
                case "JsonIgnoreProperties" -> listed && !Boolean.TRUE.equals(valueOf(mark, "allowGetters"));
                case "JsonIncludeProperties" -> !listed && !name.contains(".");
                default -> false;
            };
        });
    }

    private static String nameOf(Annotation mark) {
        return mark.annotationType().getSimpleName();
    }

    private static @Nullable Object valueOf(Annotation mark, String attribute) {
        try {
            return mark.annotationType().getMethod(attribute).invoke(mark);
        } catch (ReflectiveOperationException hasNone) {
            return null;
        }
    }
}
