package io.github.ovcsort.bench.harness;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Starts a class in a JVM of its own. Only the heap differs between contenders. */
public record Jvm(List<String> heapOptions, String classPath) {
    public static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    public static Jvm withHeap(String size) {
        return new Jvm(List.of("-Xmx" + size), System.getProperty("java.class.path"));
    }

    /** For work that holds everything in memory. The heap starts at full size, so that growing it costs nothing. */
    public static Jvm withAmpleHeap() {
        return new Jvm(List.of("-Xms4g", "-Xmx4g"), System.getProperty("java.class.path"));
    }

    public Jvm and(String option) {
        List<String> options = new ArrayList<>(heapOptions);
        options.add(option);
        return new Jvm(options, classPath);
    }

    public Jvm firstOnClassPath(Path directory) {
        return new Jvm(heapOptions, directory + File.pathSeparator + classPath);
    }

    public Command command(Class<?> main, Object... arguments) {
        return scratch -> {
            List<String> command = new ArrayList<>();
            command.add(JAVA);
            command.addAll(heapOptions);
            command.addAll(List.of("-Djava.io.tmpdir=" + scratch.directory(), "-cp", classPath, main.getName()));
            for (Object argument : arguments) {
                command.add(argument.toString());
            }
            return command;
        };
    }
}
