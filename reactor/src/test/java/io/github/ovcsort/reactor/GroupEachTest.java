package io.github.ovcsort.reactor;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.Probe;
import io.github.ovcsort.reactor.rig.Reader;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;

/** The function given to each, doing all that it should not. Every test runs with a few elements, and spilled. */
@ExtendWith(NoBlocking.class)
@Timeout(120)
@ParameterizedClass
@ValueSource(ints = {10, 3000})
class GroupEachTest {
    private static final int GROUPS = 4;

    private final int groupSize;
    private final Probe probe = new Probe("256KiB");
    private final AtomicInteger decoded = new AtomicInteger();
    private final RuntimeException failure = new IllegalStateException("expected");

    GroupEachTest(int groupSize) {
        this.groupSize = groupSize;
    }

    private <R> Flux<R> each(BiFunction<Integer, Flux<Item>, Publisher<R>> function) {
        SortOptions options =
                probe.options.codec(Item.class, Item.codec(item -> {}, item -> decoded.incrementAndGet()));
        return Flux.range(0, GROUPS * groupSize)
                .map(number -> new Item(number % GROUPS, number, "x".repeat(50)))
                .transform(OvcSort.groupBy(Item::key, options).each(function))
                .subscribeOn(Schedulers.parallel());
    }

    private void assertEnded(Outcome outcome) {
        assertThat(probe.assertEnded(outcome).spilledBytes() > 0).isEqualTo(groupSize > 10);
    }

    @Test
    void aGroupThatIsNeverSubscribedToIsSkippedUndecoded() {
        assertThat(Reader.of(each((key, group) -> Mono.just(key)), 0).finish()).containsExactly(0, 1, 2, 3);
        assertThat(decoded).hasValue(0);
        assertEnded(Outcome.COMPLETED);
    }

    @Test
    void takingOneDecodesOne() {
        assertThat(each((key, group) -> group.take(1).map(Item::number))
                        .collectList()
                        .block())
                .containsExactly(0, 1, 2, 3);
        assertThat(decoded).hasValue(GROUPS);
        assertEnded(Outcome.COMPLETED);
    }

    @Test
    void aCancelledGroupIsSkippedWhileItsPublisherGoesOn() {
        Flux<Integer> keys = each((key, group) -> {
            group.subscribeWith(new Reader<>(0)).subscription().cancel();
            return Mono.delay(Duration.ofMillis(1)).thenReturn(key);
        });

        assertThat(keys.collectList().block()).containsExactly(0, 1, 2, 3);
        assertEnded(Outcome.COMPLETED);
    }

    @Test
    void aFunctionThatThrowsEndsTheSortBeforeItsErrorArrives() {
        assertFails((key, group) -> {
            throw failure;
        });
    }

    @Test
    void aPublisherThatFailsEndsTheSortBeforeItsErrorArrives() {
        assertFails((key, group) -> key == 1 ? group.take(2).then(Mono.error(failure)) : group.then(Mono.empty()));
    }

    private void assertFails(BiFunction<Integer, Flux<Item>, Publisher<Object>> function) {
        AtomicBoolean released = new AtomicBoolean();
        Flux<Object> results = each(function).doOnError(error -> released.set(probe.holdsNothing()));

        assertThat(Reader.ofAll(results).awaitError()).isSameAs(failure);
        assertThat(released).isTrue();
        assertEnded(Outcome.FAILED);
    }

    @Test
    void anErrorAfterTheLastElementStillArrives() {
        Flux<Item> results = each((key, group) -> key == GROUPS - 1 ? group.concatWith(Mono.error(failure)) : group);

        assertThat(Reader.ofAll(results).awaitError()).isSameAs(failure);
        assertThat(probe.holdsNothing()).isTrue();
    }

    @Test
    void aSecondSubscriberIsRefused() {
        assertThat(Reader.ofAll(each((key, group) -> group.count().then(group.count())))
                        .awaitError())
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("only once");
        assertEnded(Outcome.FAILED);
    }

    @Test
    void aFunctionThatBlocksOnItsGroupGetsAnErrorAndDoesNotHang() {
        List<Function<Flux<Item>, Object>> ways = List.of(
                Flux::blockFirst,
                group -> group.map(Item::number).collectList().block(),
                group -> group.count().blockOptional(),
                group -> group.toStream().count());

        for (Function<Flux<Item>, Object> way : ways) {
            Flux<Object> results = Flux.range(0, groupSize)
                    .map(number -> new Item(0, number, ""))
                    .transform(OvcSort.groupBy(Item::key).each((key, group) -> Mono.just(way.apply(group))));
            assertThat(Reader.ofAll(results).awaitError()).hasMessageContaining("blocks on its group");
        }
    }

    @Test
    void aPublisherMayBlockOnItsGroupOnAnotherThread() {
        Flux<Long> sizes = each((key, group) ->
                Mono.fromCallable(() -> group.count().block()).subscribeOn(Schedulers.boundedElastic()));

        assertThat(sizes.collectList().block()).isEqualTo(Collections.nCopies(GROUPS, (long) groupSize));
        assertEnded(Outcome.COMPLETED);
    }

    @Test
    void aLateSubscriberWithinThePublisherGetsTheWholeGroup() {
        assertThat(each((key, group) ->
                                group.delaySubscription(Duration.ofMillis(5)).count())
                        .collectList()
                        .block())
                .isEqualTo(Collections.nCopies(GROUPS, (long) groupSize));
        assertEnded(Outcome.COMPLETED);
    }

    @Test
    void aSubscriberAfterThePublisherGetsAnErrorAndDoesNotHang() {
        List<Flux<Item>> escaped =
                each((key, group) -> Mono.just(group)).collectList().block();

        assertThat(escaped)
                .hasSize(GROUPS)
                .allSatisfy(
                        group -> assertThat(Reader.ofAll(group).awaitError()).hasMessageContaining("has been skipped"));
        assertEnded(Outcome.COMPLETED);
    }

    @Test
    void aSlowReaderHasOnlyWhatItAskedForDecodedAndCanCancel() {
        Reader<Item> reader = Reader.of(each((key, group) -> group), 3);
        reader.awaitElements(3);
        reader.subscription().request(groupSize);
        reader.awaitElements(groupSize + 3);
        reader.subscription().cancel();

        assertEnded(Outcome.CANCELLED);
        assertThat(decoded).hasValue(groupSize + 3);
    }

    @Test
    void slowFunctionsRunOneAtATime() {
        AtomicInteger open = new AtomicInteger();
        Flux<Integer> openAtOnce = each((key, group) -> {
            open.incrementAndGet();
            return group.publishOn(Schedulers.parallel(), 8)
                    .then(Mono.delay(Duration.ofMillis(2)))
                    .map(tick -> open.getAndDecrement());
        });

        assertThat(openAtOnce.collectList().block()).containsExactly(1, 1, 1, 1);
        assertEnded(Outcome.COMPLETED);
    }

    @Test
    void aGroupSeesTheContext() {
        Flux<String> users = each((key, group) -> group.then(Mono.deferContextual(c -> Mono.just(c.get("user")))));

        assertThat(users.contextWrite(Context.of("user", "ann")).collectList().block())
                .isEqualTo(Collections.nCopies(GROUPS, "ann"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4, 8})
    void onErrorContinueFurtherDownSwallowsNoErrorOfAGroupButStillReachesTheSource(int failing) {
        RuntimeException failure = new IllegalStateException("expected");
        Function<Integer, Integer> value = n -> {
            if (n == failing) {
                throw failure;
            }
            return n;
        };
        GroupBy<Integer, Integer> ordered =
                OvcSort.<Integer, Integer>groupBy(n -> n / 3).orderedBy(n -> -n);
        Flux<Integer> numbers = Flux.range(0, 9);

        for (Flux<?> results : List.<Flux<?>>of(
                numbers.transform(ordered.aggregate(value, Integer::sum)),
                numbers.transform(ordered.each((key, group) -> group.map(value))),
                numbers.transform(ordered.each((key, group) -> group.collectList()
                        .flatMap(all -> all.contains(failing) ? Mono.error(failure) : Mono.just(key)))))) {
            assertThat(Reader.ofAll(results.onErrorContinue((error, element) -> {}))
                            .awaitError())
                    .isSameAs(failure);
        }
        assertThat(numbers.map(value)
                        .transform(ordered.each((key, group) -> group))
                        .onErrorContinue((error, element) -> {})
                        .count()
                        .block())
                .isEqualTo(8);
    }
}
