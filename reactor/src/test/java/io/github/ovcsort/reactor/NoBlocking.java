package io.github.ovcsort.reactor;

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import reactor.blockhound.BlockHound;
import reactor.blockhound.BlockingMethod;
import reactor.blockhound.BlockingOperationError;

/**
 * Fails a test in which a non-blocking thread, such as one of {@code Schedulers.parallel()}, blocks or uses a file.
 * Use it as {@code @ExtendWith(NoBlocking.class)}.
 *
 * <p>The offending call throws, and is also noted, so that code which swallows the error still fails the test.
 * BlockHound can be set up only once in a JVM, and stays on for the tests that follow.
 */
public final class NoBlocking implements BeforeEachCallback, AfterEachCallback {
    private static final Set<String> CHANNEL_CALLS = Set.of(
            "open",
            "read",
            "write",
            "position",
            "size",
            "truncate",
            "force",
            "map",
            "transferTo",
            "transferFrom",
            "implCloseChannel");
    private static final Queue<BlockingOperationError> CALLS = new ConcurrentLinkedQueue<>();

    static {
        BlockHound.install(builder -> {
            markFileCalls(builder);
            builder.blockingMethodCallback(NoBlocking::refuse);
        });
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        CALLS.clear();
    }

    @Override
    public void afterEach(ExtensionContext context) {
        List<BlockingOperationError> calls = takeCalls();
        if (!calls.isEmpty()) {
            throw new AssertionError("A non-blocking thread made a blocking call.", calls.get(0));
        }
    }

    /** The blocking calls made so far, for a test that expects some. They no longer fail it. */
    static List<BlockingOperationError> takeCalls() {
        List<BlockingOperationError> calls = new ArrayList<>();
        for (BlockingOperationError call = CALLS.poll(); call != null; call = CALLS.poll()) {
            calls.add(call);
        }
        return calls;
    }

    private static void refuse(BlockingMethod method) {
        BlockingOperationError call = new BlockingOperationError(method);
        CALLS.add(call);
        throw call;
    }

    /** BlockHound's defaults know the streams of {@code java.io}, but nothing of {@code java.nio}. */
    private static void markFileCalls(BlockHound.Builder builder) {
        for (Method method : Files.class.getDeclaredMethods()) {
            if (Modifier.isPublic(method.getModifiers())) {
                mark(builder, method);
            }
        }
        for (Method method : channelClass().getDeclaredMethods()) {
            if (CHANNEL_CALLS.contains(method.getName())) {
                mark(builder, method);
            }
        }
    }

    private static void mark(BlockHound.Builder builder, Method method) {
        MethodType type = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
        builder.markAsBlocking(method.getDeclaringClass(), method.getName(), type.toMethodDescriptorString());
    }

    private static Class<?> channelClass() {
        try {
            return Class.forName("sun.nio.ch.FileChannelImpl");
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException("This JDK keeps its FileChannel under another name.", e);
        }
    }
}
