package io.github.ovcsort.bench.spark;

import io.github.ovcsort.ExternalSort;
import io.github.ovcsort.spark.SparkSort;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import scala.Tuple2;

/** Sorts a file of lines into part files, on a Spark that has a task for each core. Arguments: METHOD PARTITIONS INPUT OUTPUT. */
public final class SparkContender {
    private SparkContender() {}

    public static void main(String[] args) throws IOException {
        int partitions = Integer.parseInt(args[1]);
        Path output = Path.of(args[3]);
        Path parts = output.resolveSibling("parts");
        try (SparkSession spark = SparkSession.builder()
                .master("local[*]")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.ui.enabled", false)
                .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .config("spark.sql.shuffle.partitions", partitions)
                .config(
                        "spark.sql.warehouse.dir",
                        output.resolveSibling("warehouse").toString())
                .getOrCreate()) {
            // An application pays once for loading Spark, however much it then sorts.
            Path few = Files.writeString(output.resolveSibling("few.txt"), "b\na\n");
            sort(
                    spark,
                    args[0],
                    partitions,
                    few.toString(),
                    output.resolveSibling("few").toString());

            long start = System.nanoTime();
            sort(spark, args[0], partitions, args[2], parts.toString());
            // The line that the harness's Stopwatch reads.
            System.out.println("seconds=" + (System.nanoTime() - start) / 1e9);
        }
        concatenate(parts, output);
    }

    private static void sort(SparkSession spark, String method, int partitions, String input, String output) {
        switch (method) {
            case "ovc" ->
                SparkSort.sort(
                                lines(spark, input),
                                () -> ExternalSort.<String>by(line -> line).memory("128MiB"),
                                partitions)
                        .saveAsTextFile(output);
            case "sort-by-key" ->
                lines(spark, input)
                        .mapToPair(line -> new Tuple2<String, Void>(line, null))
                        .sortByKey(true, partitions)
                        .keys()
                        .saveAsTextFile(output);
            case "order-by" -> spark.read().text(input).orderBy("value").write().text(output);
            default -> throw new IllegalArgumentException("There is no method \"" + method + "\".");
        }
    }

    private static JavaRDD<String> lines(SparkSession spark, String input) {
        return JavaSparkContext.fromSparkContext(spark.sparkContext()).textFile(input);
    }

    /** The harness checks one file. */
    private static void concatenate(Path parts, Path output) throws IOException {
        try (Stream<Path> files = Files.list(parts);
                OutputStream out = Files.newOutputStream(output)) {
            for (Path file : files.sorted().toList()) {
                if (file.getFileName().toString().startsWith("part-")) {
                    Files.copy(file, out);
                    Files.delete(file);
                }
            }
        }
    }
}
