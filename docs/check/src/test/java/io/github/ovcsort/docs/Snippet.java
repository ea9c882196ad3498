package io.github.ovcsort.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** A Java block as the body of {@link Given#run}, with the public packages imported. */
final class Snippet {
    private static final List<String> IMPORTS = List.of(
            "io.github.ovcsort.*",
            "io.github.ovcsort.error.*",
            "io.github.ovcsort.files.*",
            "io.github.ovcsort.kafka.*",
            "io.github.ovcsort.metrics.*",
            "io.github.ovcsort.reactor.*",
            "io.github.ovcsort.spark.*",
            "java.math.*",
            "java.nio.*",
            "java.nio.file.*",
            "java.time.*",
            "java.util.*",
            "java.util.regex.*",
            "java.util.stream.*",
            "org.apache.kafka.clients.consumer.*",
            "org.apache.spark.api.java.*",
            "reactor.core.publisher.*",
            "reactor.core.scheduler.*",
            "static java.nio.charset.StandardCharsets.*");

    private static final JavaCompiler JAVAC = ToolProvider.getSystemJavaCompiler();

    /** Shared, so that the jars are opened once. */
    private static final StandardJavaFileManager FILES = JAVAC.getStandardFileManager(null, Locale.ROOT, UTF_8);

    private final String code;
    private final Path directory;

    Snippet(String code, Path directory) {
        this.code = code;
        this.directory = directory;
    }

    /** Compiles it into its directory, and returns the compiler's errors and warnings. */
    List<String> compile() throws IOException {
        Path source = Files.writeString(directory.resolve("Block.java"), source());
        List<String> options = List.of("-d", directory.toString(), "-proc:none", "-Xlint:unchecked,deprecation");
        DiagnosticCollector<JavaFileObject> problems = new DiagnosticCollector<>();
        JAVAC.getTask(null, FILES, problems, options, null, FILES.getJavaFileObjects(source))
                .call();
        return problems.getDiagnostics().stream().map(Object::toString).toList();
    }

    private String source() {
        String imports = Stream.concat(
                        IMPORTS.stream().map(name -> "import " + name + ";"),
                        code.lines().filter(Snippet::isImport))
                .collect(joining("\n"));
        String statements = code.lines().filter(line -> !isImport(line)).collect(joining("\n"));
        Class<? extends Given> given = code.contains("SparkSort") ? Given.OnSpark.class : Given.class;
        return """
                %s
                public class Block extends %s {
                    public void run() throws Exception {
                %s
                    }
                }
                """.formatted(imports, given.getCanonicalName(), statements);
    }

    private static boolean isImport(String line) {
        return line.startsWith("import ");
    }

    /** Runs what {@link #compile} made, and returns what it printed. */
    String run() throws Exception {
        PrintStream standard = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        URL[] classes = {directory.toUri().toURL()};
        try (URLClassLoader loader = new URLClassLoader(classes, Given.class.getClassLoader())) {
            System.setOut(new PrintStream(printed, true, UTF_8));
            loader.loadClass("Block")
                    .asSubclass(Given.class)
                    .getConstructor()
                    .newInstance()
                    .run();
        } finally {
            System.setOut(standard);
        }
        return printed.toString(UTF_8);
    }
}
