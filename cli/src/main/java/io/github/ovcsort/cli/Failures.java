package io.github.ovcsort.cli;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Wording;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever went wrong into a line or two and an exit status. */
final class Failures {
    private static final int NEGATIVE = 1;
    private static final int ERROR = 2;

    private Failures() {}

    /** What {@code check} or {@code diff} found, which is an answer and not an error. */
    static final class Negative extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Negative(@Nullable String message) {
            super(message);
        }
    }

    static int report(Throwable failure, Console console) {
        if (isClosedPipe(failure)) {
            return 0;
        }
        if (!(failure instanceof Negative) || failure.getMessage() != null) {
            // A registry's URL that strays into another argument would be quoted with its password.
            console.say(describe(failure).replaceAll("(?i)(https?:/+)[^/\\s@:]*:[^\\s@]*@", "$1[hidden]@"));
        }
        return failure instanceof Negative ? NEGATIVE : ERROR;
    }

    private static String describe(Throwable failure) {
        if (failure instanceof ParameterException misuse) {
            return describeMisuse(misuse);
        }
        if (failure instanceof OutOfMemoryError || failure.getCause() instanceof OutOfMemoryError) {
            return "The heap of " + Sizes.format(Runtime.getRuntime().maxMemory())
                    + " ran out. Lower --memory, or raise java's -Xmx (the launcher takes it from OVC_SORT_OPTS).";
        }
        boolean expected = failure instanceof SortException
                || failure instanceof IllegalArgumentException
                || failure instanceof Negative;
        if (expected && failure.getMessage() != null) {
            return Wording.of(failure);
        }
        StackTraceElement[] trace = failure.getStackTrace();
        return "Internal error: " + failure + (trace.length == 0 ? "" : " in " + trace[0]);
    }

    private static String describeMisuse(ParameterException misuse) {
        String problem = String.valueOf(misuse.getMessage()).lines().findFirst().orElse("");
        String help = "See ovc-sort " + misuse.getCommandLine().getCommandName() + " --help.";
        if (misuse instanceof UnmatchedArgumentException unknown && unknown.isUnknownOption()) {
            String flag = unknown.getUnmatched().get(0);
            String refusal = GnuSpelling.refusalOf(misuse.getCommandLine().getCommandName(), flag);
            if (refusal != null) {
                return refusal;
            } else if (flag.matches("-[nrfghV]+|--reverse|--numeric-sort")) {
                help = "A key carries its own order, as in -k 1:number:desc or -k name:ignore-case.";
            } else if (!unknown.getSuggestions().isEmpty()) {
                help = "Did you mean " + String.join(" or ", unknown.getSuggestions()) + "?";
            }
        }
        return problem + "\n" + help;
    }

    /** The JDK gives only the system's words for the error, in the user's language; so provoke it, and compare. */
    static boolean isClosedPipe(Throwable failure) {
        if (!(failure.getCause() instanceof IOException cause)) {
            return false;
        }
        try {
            Pipe pipe = Pipe.open();
            pipe.source().close();
            try (Pipe.SinkChannel sink = pipe.sink()) {
                sink.write(ByteBuffer.allocate(1));
            }
            return false;
        } catch (IOException closed) {
            return Objects.equals(closed.getMessage(), cause.getMessage());
        }
    }
}
