package io.github.ovcsort.internal.codec.value;

import io.github.ovcsort.internal.bytes.Rethrow;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reflection on users' classes, and what to say when a module forbids it. */
public final class Access {
    private static final ClassValue<List<Object>> CONSTANTS = perClass(type -> fieldsOf(type)
            .filter(field -> Modifier.isStatic(field.getModifiers()) && Modifier.isFinal(field.getModifiers()))
            .filter(field -> field.getType().isAssignableFrom(type) && isOpen(field))
            .map(field -> get(field, type))
            .filter(type::isInstance)
            .toList());

    private Access() {}

    /** The fields of a class and of its ancestors, static ones too, as far as they can be loaded. */
    static Stream<Field> fieldsOf(@Nullable Class<?> type) {
        try {
            return type == null
                    ? Stream.empty()
                    : Stream.concat(Stream.of(type.getDeclaredFields()), fieldsOf(type.getSuperclass()));
        } catch (LinkageError typeOfAFieldIsMissing) {
            return Stream.empty();
        }
    }

    /** The instances that a class keeps in constants of its own, such as a singleton. */
    public static List<Object> constantsOf(Class<?> type) {
        return CONSTANTS.get(type);
    }

    /** The number of the constant that a value is, counting from 1, or 0 if it is none. */
    @SuppressWarnings("ReferenceEquality")
    public static int numberAmong(List<Object> constants, Object value) {
        int number = constants.size();
        while (number > 0 && constants.get(number - 1) != value) {
            number--;
        }
        return number;
    }

    static boolean isOpen(Field field) {
        return !isJdk(field.getDeclaringClass()) && field.trySetAccessible();
    }

    /** The JDK's classes are never copied field by field, even if opened: many stand for things outside the heap. */
    public static boolean isJdk(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        return loader == null || loader.equals(ClassLoader.getPlatformClassLoader());
    }

    /** The class that a generated subclass is named after, as {@code Order$HibernateProxy} is; or else the class itself. */
    public static Class<?> behindProxy(Class<?> type) {
        Class<?> parent = type.getSuperclass();
        boolean isProxy =
                parent != null && type.getName().startsWith(parent.getName() + "$") && type.getEnclosingClass() == null;
        return isProxy ? parent : type;
    }

    /** Opens a field or constructor that is needed to copy an {@code owner}. */
    public static <M extends AccessibleObject & Member> M open(M member, Class<?> owner) {
        if (member.trySetAccessible()) {
            return member;
        }
        throw new Refusal(owner, "has its fields in a package that is not open. " + howToOpen(member));
    }

    /** Reads a field that has been opened. */
    public static @Nullable Object get(Field field, Object holder) {
        try {
            return field.get(holder);
        } catch (IllegalAccessException e) {
            throw new LinkageError(field + " was made accessible, and is not.", e);
        }
    }

    /** Calls a getter that has been opened. What it throws arrives as it is. */
    public static @Nullable Object call(Method getter, Object holder) {
        try {
            return getter.invoke(holder);
        } catch (InvocationTargetException e) {
            throw Rethrow.asItIs(e.getTargetException());
        } catch (IllegalAccessException e) {
            throw new LinkageError(getter + " was made accessible, and is not.", e);
        }
    }

    /** Remembers a function's result for each class, for as long as that class lives. */
    public static <V extends @Nullable Object> ClassValue<V> perClass(Function<Class<?>, V> function) {
        return new ClassValue<>() {
            @Override
            protected V computeValue(Class<?> type) {
                return function.apply(type);
            }
        };
    }

    /** A sentence without its full stop. */
    public static String howToOpen(Member member) {
        String module = member.getDeclaringClass().getModule().getName();
        String closed = member.getDeclaringClass().getPackageName();
        String ours = Access.class.getModule().getName();
        return "Add \"opens " + closed + (ours == null ? "" : " to " + ours) + ";\" to module " + module
                + ", or run with --add-opens " + module + "/" + closed + "=" + (ours == null ? "ALL-UNNAMED" : ours);
    }
}
