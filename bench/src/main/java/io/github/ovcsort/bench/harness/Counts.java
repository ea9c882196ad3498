package io.github.ovcsort.bench.harness;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Carries figures other than time from a contender's process to the report, where each name heads a column. */
public final class Counts {
    private static final String PREFIX = "count:";

    private Counts() {}

    /** Prints to standard error, since standard output may be the sorted file. The name has no {@code ;} or tab. */
    public static void report(String name, double value) {
        System.err.println(PREFIX + name + "=" + value);
    }

    static Map<String, Double> in(List<String> printed) {
        return parse(printed.stream()
                .filter(line -> line.startsWith(PREFIX))
                .map(line -> line.substring(PREFIX.length()))
                .collect(joining(";")));
    }

    static String format(Map<String, Double> counts) {
        return counts.entrySet().stream()
                .map(count -> count.getKey() + "=" + count.getValue())
                .collect(joining(";"));
    }

    static Map<String, Double> parse(String text) {
        Map<String, Double> counts = new LinkedHashMap<>();
        for (String count : text.split(";", -1)) {
            if (!count.isEmpty()) {
                int equals = count.lastIndexOf('=');
                counts.put(count.substring(0, equals), Double.parseDouble(count.substring(equals + 1)));
            }
        }
        return counts;
    }
}
