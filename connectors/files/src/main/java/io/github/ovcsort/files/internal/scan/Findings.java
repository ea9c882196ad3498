package io.github.ovcsort.files.internal.scan;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.files.internal.resume.SavedState;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A summary of some rows: all that their reader remembers, for its notices and errors. No record depends on it.
 *
 * <p>So tasks can read chunks of one input in any order. Each starts with a {@linkplain #ofChunk blank summary}, and the
 * job {@linkplain #merge merges} those into its own in the order of the chunks. The outcome is that of one reader that
 * has seen every row, wherever the cuts fall. Only the job's summary calls its listeners.
 *
 * <p>Summaries that are merged must have been asked for the same parts, in the same order.
 */
public final class Findings {
    /** A row that is worth remembering. The text starts with its {@linkplain Place place}, if a message needs that. */
    public record Sighting(String kind, String text) {}

    /** What a chunk's summary holds back for the job's listeners. */
    private record Pending(int part, Sighting sighting) {}

    private final List<Figure> figures = new ArrayList<>();
    private final List<Sightings> sightings = new ArrayList<>();

    /** In the order of the rows. It is null in the job's summary. */
    private final @Nullable List<Pending> pending;

    /** The summary of a job. */
    public Findings() {
        this.pending = null;
    }

    private Findings(List<Pending> pending) {
        this.pending = pending;
    }

    public static Findings ofChunk() {
        return new Findings(new ArrayList<>());
    }

    public Count count() {
        return new Count();
    }

    public Most most() {
        return new Most();
    }

    public Bits bits() {
        return new Bits();
    }

    public First first() {
        return first(text -> {});
    }

    /** The listener hears of the first such row at once, and may throw. */
    public First first(Consumer<String> listener) {
        return new First(listener);
    }

    /** The listener hears of the first row, and of the first that is of another kind. It may throw. */
    public Kinds kinds(BiConsumer<Sighting, Sighting> onMix) {
        return new Kinds(onMix);
    }

    public Latest latest(int count) {
        return new Latest(count);
    }

    /**
     * Takes in the summary of the rows that follow, and throws what a listener throws.
     *
     * @param locate corrects the places in a text, which the chunk's reader has counted from its own start
     */
    public void merge(Findings chunk, UnaryOperator<String> locate) {
        assert figures.size() == chunk.figures.size() && sightings.size() == chunk.sightings.size();
        for (int i = 0; i < figures.size(); i++) {
            figures.get(i).merge(chunk.figures.get(i).value);
        }
        for (Pending next : requireNonNull(chunk.pending)) {
            Sightings part = sightings.get(next.part());
            if (part.isNew(next.sighting().kind())) {
                part.keep(next.sighting().kind(), locate.apply(next.sighting().text()));
            }
        }
    }

    public void save(SavedState.Writer state) {
        facts.forEach(fact -> state.put(fact.value));
        figures.forEach(figure -> state.put(figure.value));
        for (Sightings part : sightings) {
            state.put(part.kept.size());
            part.kept.forEach(sighting -> state.put(sighting.kind()).put(sighting.text()));
        }
    }

    /** Takes over what the same reader had found in an earlier process. */
    public void restore(SavedState.Reader saved) {
        facts.forEach(fact -> fact.restore(saved));
        figures.forEach(figure -> figure.value = saved.takeLong());
        for (Sightings part : sightings) {
            part.kept.clear();
            for (int left = saved.takeInt(); left > 0; left--) {
                part.kept.add(new Sighting(saved.takeText(), saved.takeText()));
            }
        }
    }

    /** A part that is one number, from zero on. */
    public abstract class Figure {
        public long value;

        Figure() {
            figures.add(this);
        }

        public final long get() {
            return value;
        }

        abstract void merge(long later);
    }

    /** A sum over the rows. */
    public final class Count extends Figure {
        @Override
        void merge(long later) {
            value += later;
        }
    }

    /** The largest of some numbers. */
    public final class Most extends Figure {
        public void raise(long number) {
            value = Math.max(value, number);
        }

        @Override
        void merge(long later) {
            raise(later);
        }
    }

    /** The flags that any row has set. */
    public final class Bits extends Figure {
        public void set(long mask) {
            value |= mask;
        }

        @Override
        void merge(long later) {
            set(later);
        }
    }

    /** A part that is a few rows. */
    public abstract class Sightings {
        final List<Sighting> kept = new ArrayList<>();
        private final int part = sightings.size();

        Sightings() {
            sightings.add(this);
        }

        /** Whether such a row would be kept. Asking first spares making its text. */
        public abstract boolean isNew(String kind);

        /** Called in the job's summary, once a row has been added. */
        abstract void onKept();

        final void keep(String kind, String text) {
            if (!isNew(kind)) {
                return;
            }
            Sighting sighting = new Sighting(kind, text);
            kept.add(sighting);
            if (pending == null) {
                onKept();
            } else {
                pending.add(new Pending(part, sighting));
            }
        }
    }

    /** The first row of some sort. */
    public final class First extends Sightings {
        private final Consumer<String> listener;

        private First(Consumer<String> listener) {
            this.listener = listener;
        }

        public boolean isNew() {
            return kept.isEmpty();
        }

        @Override
        public boolean isNew(String kind) {
            return isNew();
        }

        public void see(String text) {
            keep("", text);
        }

        /** Its text, which is empty if there has been no such row. */
        public String get() {
            return isNew() ? "" : kept.get(0).text();
        }

        @Override
        void onKept() {
            listener.accept(get());
        }
    }

    /** Rows that should all be of one kind: the first, and the first that differs from it. */
    public final class Kinds extends Sightings {
        private final BiConsumer<Sighting, Sighting> onMix;

        private Kinds(BiConsumer<Sighting, Sighting> onMix) {
            this.onMix = onMix;
        }

        @Override
        public boolean isNew(String kind) {
            return kept.isEmpty() || (kept.size() == 1 && !kept.get(0).kind().equals(kind));
        }

        public void see(String kind, String text) {
            keep(kind, text);
        }

        public @Nullable Sighting first() {
            return kept.isEmpty() ? null : kept.get(0);
        }

        public @Nullable Sighting other() {
            return kept.size() < 2 ? null : kept.get(1);
        }

        @Override
        void onKept() {
            if (kept.size() == 2) {
                onMix.accept(kept.get(0), kept.get(1));
            }
        }
    }

    /** The last few rows of some sort. Equal ones that follow each other count once. */
    public final class Latest extends Sightings {
        private final int count;

        private Latest(int count) {
            this.count = count;
        }

        @Override
        public boolean isNew(String kind) {
            return true;
        }

        public void see(String kind, String text) {
            keep(kind, text);
        }

        public List<Sighting> get() {
            return kept;
        }

        @Override
        void onKept() {
            int last = kept.size() - 1;
            if (last > 0 && kept.get(last).equals(kept.get(last - 1))) {
                kept.remove(last);
            } else if (last == count) {
                kept.remove(0);
            }
        }
    }

    /** A value that a chunk inherits. */
    public static final class Fact<T> {
        private T value;

        private Fact(T value) {
            this.value = value;
        }

        public T get() {
            return value;
        }

        public void set(T value) {
            this.value = value;
        }

        @SuppressWarnings("unchecked") // What is taken has the type of the value.
        private void restore(SavedState.Reader saved) {
            value = (T) saved.takeLike(value);
        }
    }

    private List<Object> inherited = List.of();
    private final List<Fact<?>> facts = new ArrayList<>();

    public static Findings ofChunk(List<Object> snapshot) {
        Findings findings = ofChunk();
        findings.inherited = snapshot;
        return findings;
    }

    @SuppressWarnings("unchecked") // The original asked for the same fact at this place.
    public <T> Fact<T> fact(T initial) {
        Fact<T> fact = new Fact<>(inherited.isEmpty() ? initial : (T) inherited.get(facts.size()));
        facts.add(fact);
        return fact;
    }

    public List<Object> snapshot() {
        return facts.stream().<Object>map(fact -> fact.value).toList();
    }

    /** Whether a copy started from the facts as they are here, and ended with them too. */
    public boolean agreesWith(Findings copy) {
        return copy.inherited.equals(snapshot()) && copy.inherited.equals(copy.snapshot());
    }
}
