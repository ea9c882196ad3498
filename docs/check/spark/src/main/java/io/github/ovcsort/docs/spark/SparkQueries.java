package io.github.ovcsort.docs.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;

/**
 * {@code SparkQueries DIRECTORY STATEMENT...} runs SQL, in which the view {@code plain} is {@code
 * spark.read.parquet(DIRECTORY)} with no option set. The rows of statement N go to the file {@code spark-N}, with a bar
 * between their columns.
 */
public final class SparkQueries {
    private SparkQueries() {}

    public static void main(String[] arguments) throws IOException {
        try (SparkSession spark = SparkSession.builder()
                .master("local[1]")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.ui.enabled", false)
                .config("spark.sql.shuffle.partitions", 1)
                .config("spark.sql.session.timeZone", "UTC")
                .getOrCreate()) {
            spark.read().parquet(arguments[0]).createOrReplaceTempView("plain");
            for (int i = 1; i < arguments.length; i++) {
                List<String> rows = spark.sql(arguments[i]).collectAsList().stream()
                        .map(row -> row.mkString("|"))
                        .toList();
                Files.write(Path.of("spark-" + i), rows);
            }
        }
    }
}
