package io.github.ovcsort.examples.spark;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.ovcsort.ExternalSort;
import io.github.ovcsort.spark.SparkSort;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Sorts JSON Lines files by one field into part files. Each line stays as it was, and ties keep their order. */
public final class SortJsonLines {
    /** Spark's own Jackson. */
    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private SortJsonLines() {}

    public static void main(String[] args) {
        if (args.length != 4 || !args[3].matches("[1-9][0-9]{0,6}")) {
            System.err.println("Usage: spark-submit sort-json-lines.jar INPUT OUTPUT_DIRECTORY FIELD PARTITIONS");
            System.exit(2);
        }
        String field = args[2];
        int partitions = Integer.parseInt(args[3]);
        try (JavaSparkContext spark = new JavaSparkContext(new SparkConf().setAppName("Sort by " + field))) {
            JavaRDD<String> lines = spark.textFile(args[0]).filter(line -> !line.isBlank());
            SparkSort.sort(lines, () -> ExternalSort.<String>by(line -> valueOf(field, line)), partitions)
                    .saveAsTextFile(args[1]);
        }
    }

    /** A field must be a number in every line, or text in every line. Lines without it come last. */
    private static @Nullable Comparable<?> valueOf(String field, String line) {
        JsonNode value;
        try {
            value = JSON.readTree(line).path(field);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(
                    "A line is not JSON: " + e.getOriginalMessage() + ". Fix or remove it.", e);
        }
        if (value.isContainerNode()) {
            throw new IllegalArgumentException(
                    "The field \"" + field + "\" holds an object or an array. Sort by a number or a text.");
        }
        return value.isNumber() ? value.decimalValue() : value.asText(null);
    }
}
