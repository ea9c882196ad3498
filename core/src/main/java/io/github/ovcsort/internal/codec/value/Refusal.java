package io.github.ovcsort.internal.codec.value;

import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.internal.bytes.Texts;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** A value that cannot be copied exactly. On its way out it gathers the fields that lead to it, for the message. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int LONGEST_PATH = 8;
    private static final int LONGEST_NAME = 80;

    private final Class<?> type;
    private final Deque<String> path = new ArrayDeque<>();

    /** Refuses a value of {@code type}. The reason continues a sentence that starts with the type's name. */
    public Refusal(Class<?> type, String reason) {
        this(type, reason, null);
    }

    public Refusal(Class<?> type, String reason, @Nullable Throwable cause) {
        super(reason, cause, false, false);
        this.type = type;
    }

    /** Refuses a subclass of a class whose codec knows nothing of what the subclass adds. */
    public static Refusal ofSubclass(Class<?> type, Class<?> known) {
        return new Refusal(type, "is a subclass of " + known.getTypeName() + ", and would come back as that class");
    }

    /** Notes that the value was reached through this field. */
    public Refusal in(String field) {
        // A JSON property's name is the user's data.
        path.addFirst(Texts.escape(field.length() > LONGEST_NAME ? field.substring(0, LONGEST_NAME) + "..." : field));
        return this;
    }

    public UnsupportedTypeException forElement(Class<?> element) {
        boolean whole = type.equals(element) && path.isEmpty();
        String problem = element.getTypeName() + " cannot be copied: " + place() + (whole ? "it" : type.getTypeName())
                + " " + getMessage();
        String remedy = "Pass options with a codec for it: SortOptions.defaults().codec(" + literal(element)
                + ", Codec.of(encoder, decoder))";
        String part = !type.equals(element) && isExported(type) ? ", or with one for " + literal(type) + " alone" : "";
        String handle = whole ? "" : "A live handle can stay on the heap with SortOptions.byReference. ";
        return new UnsupportedTypeException(problem + ". " + handle + remedy + part + ".", getCause());
    }

    /** A class literal that compiles in the user's code, and whose codec would cover this class. */
    private static String literal(Class<?> type) {
        Class<?> named = type;
        while (named.isAnonymousClass() || named.isHidden() || (Access.isJdk(named) && !isExported(named))) {
            Class<?> parent = named.getSuperclass();
            Class<?>[] interfaces = named.getInterfaces();
            named = parent != null && parent != Object.class
                    ? parent
                    : interfaces.length > 0 ? interfaces[0] : Object.class;
        }
        return named.getSimpleName() + ".class";
    }

    private static boolean isExported(Class<?> type) {
        return Modifier.isPublic(type.getModifiers()) && type.getModule().isExported(type.getPackageName());
    }

    private String place() {
        if (path.isEmpty()) {
            return "";
        }
        String start = String.join(".", path.stream().limit(LONGEST_PATH).toList());
        return "in field " + start + (path.size() > LONGEST_PATH ? "..." + path.getLast() : "") + ", ";
    }

    /** A failure in a user's code, fit for one line of a message. */
    public static String describe(Throwable failure) {
        String message = failure.getMessage();
        return failure.getClass().getName() + (message == null ? "" : " " + Texts.quote(message));
    }
}
