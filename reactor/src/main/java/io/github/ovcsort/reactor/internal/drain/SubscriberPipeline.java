package io.github.ovcsort.reactor.internal.drain;

import io.github.ovcsort.internal.memory.Pipeline;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.util.context.Context;

/**
 * The subscribers from an operator down to the last. Each names the next through {@link Scannable}, which is how zipped
 * sorts find that they meet. Past a subscriber that names none, such as that of {@code share}, the {@code Context} leads to
 * the next sort.
 */
public record SubscriberPipeline(CoreSubscriber<?> first) implements Pipeline {
    private static final String INNER_OF_FLAT_MAP = "reactor.core.publisher.FluxFlatMap$FlatMapInner";

    /** The context to show upstream. */
    public Context marked() {
        return first.currentContext().put(SubscriberPipeline.class, this);
    }

    @Override
    public List<Stage> stages() {
        List<Stage> stages = new ArrayList<>();
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Object subscriber = first;
        while (subscriber != null && seen.add(subscriber)) {
            Object next = after(subscriber);
            // Taking two sorts for tied when they are not only changes the order in which they are admitted.
            stages.add(new Stage(
                    subscriber, next == null || subscriber.getClass().getName().equals(INNER_OF_FLAT_MAP)));
            subscriber = next;
        }
        Collections.reverse(stages);
        return stages;
    }

    private static @Nullable Object after(Object subscriber) {
        Object actual = subscriber instanceof Scannable scannable ? scannable.scanUnsafe(Scannable.Attr.ACTUAL) : null;
        if (actual == null && subscriber instanceof CoreSubscriber<?> last) {
            return last.currentContext()
                    .<SubscriberPipeline>getOrEmpty(SubscriberPipeline.class)
                    .map(SubscriberPipeline::first)
                    .orElse(null);
        }
        return actual;
    }
}
