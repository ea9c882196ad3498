package io.github.ovcsort.internal.bytes;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * A call that the JIT compiler does not inline through.
 *
 * <p>Left alone, it inlines a record's whole path, rare branches and all, into each of the path's callers, and starts
 * again whenever one of those branches is first taken. That keeps a core busy for the first seconds of a sort. With
 * seams the path is a few small pieces, and each is compiled once.
 */
public final class Seam {
    // Not final, since the compiler looks through a handle that is a constant.
    private static MethodHandle accept = find(Consumer.class, "accept", void.class);
    private static MethodHandle test = find(Predicate.class, "test", boolean.class);

    private Seam() {}

    private static MethodHandle find(Class<?> type, String name, Class<?> result) {
        try {
            return MethodHandles.publicLookup().findVirtual(type, name, MethodType.methodType(result, Object.class));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(type.getName() + " lacks " + name, e);
        }
    }

    /** Does what {@code call.accept(argument)} does. */
    public static <T> void accept(Consumer<? super T> call, T argument) {
        try {
            accept.invokeExact(call, (Object) argument);
        } catch (Throwable thrown) {
            throw Rethrow.asItIs(thrown);
        }
    }

    /** Does what {@code call.test(argument)} does. */
    public static <T> boolean test(Predicate<? super T> call, T argument) {
        try {
            return (boolean) test.invokeExact(call, (Object) argument);
        } catch (Throwable thrown) {
            throw Rethrow.asItIs(thrown);
        }
    }
}
