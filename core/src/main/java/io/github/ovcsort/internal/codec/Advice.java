package io.github.ovcsort.internal.codec;

import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.internal.codec.library.Libraries;
import io.github.ovcsort.internal.codec.value.Access;
import io.github.ovcsort.internal.codec.value.Refusal;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Turns a {@link Refusal} into the error that a user reads, with lines of code for the user's own class. */
final class Advice {
    /** What these libraries put into an entity or a row is not the user's to copy, or to keep by reference. */
    private static final Pattern PERSISTENCE = Pattern.compile("org\\.(hibernate|eclipse\\.persistence|jooq)\\..*");

    private Advice() {}

    /** @param enclosing the classes of the values that hold the refused one, from the element inward */
    static UnsupportedTypeException on(Refusal refusal, List<Class<?>> enclosing) {
        Class<?> refused = refusal.type();
        List<Class<?>> way = Stream.concat(enclosing.stream(), Stream.of(refused))
                .<Class<?>>map(Access::behindProxy)
                .toList();
        Class<?> element = way.get(0);
        Class<?> own = way.stream().filter(Advice::isUsers).findFirst().orElse(refused);
        Class<?> managed = way.stream().filter(Advice::isManaged).findFirst().orElse(null);
        String message;
        if (managed != null) {
            message = own.getTypeName() + " cannot be copied: it"
                    + (managed.equals(own) ? "" : " holds a " + managed.getTypeName() + ", which")
                    + " is tied to the library that loaded it. " + remedyFor(own);
        } else {
            boolean whole = refused.equals(element) && refusal.place().isEmpty();
            boolean isPart = way.indexOf(refused) > way.indexOf(own) && isExported(refused);
            message = element.getTypeName() + " cannot be copied: " + refusal.place()
                    + (whole ? "it" : refused.getTypeName()) + " " + refusal.getMessage() + ". "
                    + (whole ? "" : "A live handle can stay on the heap with SortOptions.byReference. ")
                    + remedyFor(own) + " Codec.of(encoder, decoder) will also do"
                    + (isPart ? ", even for " + nameOf(refused) + ".class alone." : ".");
        }
        return new UnsupportedTypeException(message, refusal.getCause());
    }

    private static String remedyFor(Class<?> own) {
        if (isManaged(own)) {
            return "Write a record Row of the data that you need, and put map(Row::of) before the sort.";
        }
        return ("Write a record %2$sRow of the data that you need. Then put map(%2$sRow::of) before the sort, or pass"
                        + " SortOptions.defaults().codec(%1$s.class, Codec.via(%2$sRow::of, %2$sRow::to%2$s)).")
                .formatted(nameOf(own), nameOf(own).replace("[]", "s"));
    }

    private static boolean isUsers(Class<?> type) {
        return !Access.isJdk(type) && !type.isArray() && !Libraries.hasPackageOf(type);
    }

    private static boolean isManaged(Class<?> type) {
        return PERSISTENCE.matcher(type.getName()).matches();
    }

    /** A name that compiles in the user's code, of a class whose codec would cover this one. */
    private static String nameOf(Class<?> type) {
        Class<?> named = type;
        while (named.isAnonymousClass() || named.isHidden() || (Access.isJdk(named) && !isExported(named))) {
            Class<?> parent = named.getSuperclass();
            Class<?>[] interfaces = named.getInterfaces();
            named = parent != null && parent != Object.class
                    ? parent
                    : interfaces.length > 0 ? interfaces[0] : Object.class;
        }
        return named.getSimpleName();
    }

    private static boolean isExported(Class<?> type) {
        return Modifier.isPublic(type.getModifiers()) && type.getModule().isExported(type.getPackageName());
    }
}
