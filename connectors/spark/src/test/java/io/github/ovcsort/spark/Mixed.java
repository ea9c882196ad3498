package io.github.ovcsort.spark;

import io.github.ovcsort.Codec;
import io.github.ovcsort.ExternalSort;
import java.nio.charset.StandardCharsets;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;

/** Elements of many classes, which each source meets in another order and so numbers differently. */
record Mixed(int key, Object value) {
    record Point(int x, LocalDate day) {}

    /** Its codec is the user's. */
    record Label(String text) {}

    static Input<Mixed> input(int sources) {
        return new Input<>(sources, source -> {
            List<Object> values = new ArrayList<>(List.of(
                    new Point(source, LocalDate.ofEpochDay(source)),
                    new Label("label " + source),
                    DayOfWeek.of(1 + source % 7),
                    List.of(source, "text", 1.5),
                    sorted(Comparator.reverseOrder()),
                    sorted(String.CASE_INSENSITIVE_ORDER),
                    EnumSet.of(DayOfWeek.MONDAY),
                    new EnumMap<>(Map.of(DayOfWeek.FRIDAY, source)),
                    int.class,
                    Point[].class));
            Collections.rotate(values, source);
            List<Mixed> elements = new ArrayList<>();
            for (int i = 0; i < 200; i++) {
                elements.add(new Mixed((i * 31 + source) % 97, values.get(i % values.size())));
            }
            return elements;
        });
    }

    static ExternalSort<Mixed> sort() {
        Codec<Label> labels = Codec.of(
                label -> label.text().getBytes(StandardCharsets.UTF_8),
                bytes -> new Label(new String(bytes, StandardCharsets.UTF_8)));
        return ExternalSort.by(Mixed::key, Variant.SMALL.codec(Label.class, labels));
    }

    static SortedSet<String> sorted(Comparator<String> order) {
        SortedSet<String> set = new TreeSet<>(order);
        set.addAll(List.of("a", "B", "c"));
        return set;
    }
}
