package io.github.ovcsort.examples;

import static java.util.Locale.ROOT;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.error.SortException;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Properties;

/** What {@code mvn -q -Pdemo} runs: {@link SortOrders}, or {@link SortLines} when it is given files. */
public final class Demo {
    private Demo() {}

    public static void main(String[] args) {
        try {
            run(System.getProperties(), System.out);
        } catch (SortException | IllegalArgumentException e) {
            System.err.println(messageOf(e));
            System.exit(1);
        }
    }

    /** The library's advice names a Java call, where the demo has a setting. */
    static String messageOf(Throwable error) {
        return String.valueOf(error.getMessage()).replaceAll("encoding\\(\\S*\\)", "-Dcharset=NAME");
    }

    static void run(Properties settings, PrintStream out) {
        String input = settings.getProperty("input", "");
        String output = settings.getProperty("output", "");
        String memory = settings.getProperty("memory", "64MiB");
        if (input.isEmpty() != output.isEmpty()) {
            throw new IllegalArgumentException("To sort a file, give both -Dinput=FILE and -Doutput=FILE.");
        }
        Progress progress = new Progress(out);
        SortOptions options = SortOptions.defaults()
                .memory(memory)
                .onProgress(progress::update)
                .onFinish(progress::finish);
        long heapMiB = Runtime.getRuntime().maxMemory() >> 20;

        if (input.isEmpty()) {
            int count = count(settings.getProperty("orders", "10000000"));
            out.printf(ROOT, "Sorting %,d orders with a budget of %s in a heap of %d MiB.%n", count, memory, heapMiB);
            SortOrders.run(count, options, out);
        } else {
            Charset charset = charset(settings.getProperty("charset", "UTF-8"));
            out.printf(ROOT, "Sorting lines with a budget of %s in a heap of %d MiB.%n", memory, heapMiB);
            SortLines.run(Path.of(input), Path.of(output), charset, options);
        }
        progress.printStatistics();
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("-Dcharset takes the name of an encoding, such as windows-1252.", e);
        }
    }

    private static int count(String orders) {
        if (!orders.matches("[0-9]{1,9}")) {
            throw new IllegalArgumentException("-Dorders takes a number of up to nine digits, such as 1000000.");
        }
        return Integer.parseInt(orders);
    }
}
