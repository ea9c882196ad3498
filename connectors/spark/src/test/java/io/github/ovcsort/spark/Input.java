package io.github.ovcsort.spark;

import io.github.ovcsort.ExternalSort;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function0;

/** Partitions that are made where they are needed, so that Spark's serializers never touch an element. */
record Input<T>(int sources, Maker<T> maker) implements Serializable {
    interface Maker<T> extends Serializable {
        List<T> partition(int source);
    }

    static Input<Event> of(Event.Shape shape, int sources, int size) {
        return new Input<>(sources, source -> shape.partition(source, size));
    }

    JavaRDD<T> on(JavaSparkContext spark) {
        return spark.parallelize(IntStream.range(0, sources).boxed().toList(), sources)
                .flatMap(source -> maker.partition(source).iterator());
    }

    /** What the sort gives on one machine, as text. */
    List<String> sortedHere(Function0<ExternalSort<T>> sort) throws Exception {
        Stream<T> all = IntStream.range(0, sources).boxed().flatMap(source -> maker.partition(source).stream());
        try (Stream<T> sorted = sort.call().sort(all)) {
            return sorted.map(Input::describe).toList();
        }
    }

    static List<String> collect(JavaRDD<?> result) {
        return result.map(Input::describe).collect();
    }

    static List<Integer> sizesOf(JavaRDD<?> result) {
        return result.glom().map(List::size).collect();
    }

    private static String describe(Object element) {
        return element.getClass().getSimpleName() + " " + element;
    }
}
