package io.github.ovcsort.internal.codec.value;

import io.github.ovcsort.internal.bytes.Texts;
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

    public Class<?> type() {
        return type;
    }

    /** The fields that lead to the value, as the start of a clause; or nothing. */
    public String place() {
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
