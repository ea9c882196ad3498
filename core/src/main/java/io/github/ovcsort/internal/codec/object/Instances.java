package io.github.ovcsort.internal.codec.object;

import io.github.ovcsort.internal.codec.value.Refusal;

import io.github.ovcsort.internal.bytes.Rethrow;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes an instance without running a constructor. Module {@code jdk.unsupported} exports the means to. */
final class Instances {
    private static final @Nullable MethodHandle ALLOCATE = findAllocator();

    private Instances() {}

    private static @Nullable MethodHandle findAllocator() {
        try {
            Class<?> unsafe = Class.forName("sun.misc.Unsafe");
            Field instance = unsafe.getDeclaredField("theUnsafe");
            instance.setAccessible(true);
            return MethodHandles.publicLookup()
                    .findVirtual(unsafe, "allocateInstance", MethodType.methodType(Object.class, Class.class))
                    .bindTo(instance.get(null));
        } catch (ReflectiveOperationException absent) {
            return null;
        }
    }

    static void requireAvailable(Class<?> type) {
        if (ALLOCATE == null) {
            throw new Refusal(
                    type, "is not a record, and other classes need the JVM option --add-modules jdk.unsupported");
        }
    }

    static Object blank(Class<?> type) {
        try {
            return (Object) Objects.requireNonNull(ALLOCATE).invokeExact(type);
        } catch (Throwable failure) {
            throw Rethrow.asItIs(failure);
        }
    }
}
