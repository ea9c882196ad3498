package io.github.ovcsort.reactor.rig;

import static io.github.ovcsort.reactor.rig.Waiting.await;
import static io.github.ovcsort.reactor.rig.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;

/** A subscriber that asks only for what its test tells it to, and keeps every signal. */
public final class Reader<T> implements CoreSubscriber<T> {
    private final List<T> elements = Collections.synchronizedList(new ArrayList<>());
    private final CompletableFuture<Optional<Throwable>> end = new CompletableFuture<>();
    private final AtomicInteger signalsAfterEnd = new AtomicInteger();
    private final long firstDemand;
    private volatile Subscription subscription;

    public Reader(long firstDemand) {
        this.firstDemand = firstDemand;
    }

    public static <T> Reader<T> of(Flux<T> flux, long firstDemand) {
        return flux.subscribeWith(new Reader<>(firstDemand));
    }

    public static <T> Reader<T> ofAll(Flux<T> flux) {
        return of(flux, Long.MAX_VALUE);
    }

    public Subscription subscription() {
        return subscription;
    }

    public List<T> elements() {
        return List.copyOf(elements);
    }

    public void awaitElements(int count) {
        eventually(count + " elements arrive", () -> elements.size() >= count || hasEnded());
        assertThat(elements.size())
                .as("elements before the end %s", end.getNow(null))
                .isEqualTo(count);
    }

    public boolean hasEnded() {
        return end.isDone();
    }

    /** Waits for the last signal, and returns its error if it is one. */
    public Optional<Throwable> awaitEnd() {
        Optional<Throwable> error = await(end);
        assertThat(signalsAfterEnd).as("signals after the last").hasValue(0);
        return error;
    }

    public Throwable awaitError() {
        return awaitEnd().orElseThrow(() -> new AssertionError("It completed."));
    }

    /** Asks for the rest, and returns the whole result. */
    public List<T> finish() {
        subscription.request(Long.MAX_VALUE);
        awaitEnd().ifPresent(error -> {
            throw new AssertionError("It failed.", error);
        });
        return elements();
    }

    @Override
    public void onSubscribe(Subscription subscription) {
        this.subscription = subscription;
        if (firstDemand > 0) {
            subscription.request(firstDemand);
        }
    }

    @Override
    public void onNext(T element) {
        signalsAfterEnd.addAndGet(hasEnded() ? 1 : 0);
        elements.add(element);
    }

    @Override
    public void onError(Throwable error) {
        signalsAfterEnd.addAndGet(end.complete(Optional.of(error)) ? 0 : 1);
    }

    @Override
    public void onComplete() {
        signalsAfterEnd.addAndGet(end.complete(Optional.empty()) ? 0 : 1);
    }
}
