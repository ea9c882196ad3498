package io.github.ovcsort.reactor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.Keep;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.error.SortException;
import io.github.ovcsort.reactor.rig.Waiting;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.reactivestreams.Subscription;
import reactor.core.Disposable;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;

class ByReferenceTest {
    /** It has room for the handles of about 20,000 elements. */
    private static final SortOptions OPTIONS =
            SortOptions.defaults().memory("4MiB").byReference(Ack.class);

    private static final int MANY = 200_000;

    interface Ack {
        int number();
    }

    record Message(int key, int number, String body, List<Ack> acks) {
        Message {
            Objects.requireNonNull(acks.get(0));
        }
    }

    private final List<WeakReference<Ack>> handles = new ArrayList<>();
    private final AtomicReference<SortStats> stats = new AtomicReference<>();

    private SortOptions options() {
        return OPTIONS.onFinish(stats::set);
    }

    private Flux<Message> messages(int count, int bodyBytes, IntUnaryOperator key) {
        String body = "x".repeat(bodyBytes);
        return Flux.range(0, count).map(number -> {
            Ack ack = () -> number;
            handles.add(new WeakReference<>(ack));
            return new Message(key.applyAsInt(number), number, body, List.of(ack));
        });
    }

    private int numberOf(Message message) {
        assertThat(message.acks.get(0)).isSameAs(handles.get(message.number).get());
        return message.number;
    }

    private long liveHandles() {
        System.gc();
        return handles.stream().filter(handle -> handle.get() != null).count();
    }

    @Test
    void handlesComeBackAsThemselvesWhileTheBodiesSpill() {
        for (SortKey<Message> key : List.of(
                SortKey.asc(Message::key),
                SortKey.comparing(
                        Comparator.comparing((Message each) -> -each.acks.get(0).number())))) {
            handles.clear();
            List<Integer> numbers = messages(10_000, 2_000, n -> -n)
                    .transform(OvcSort.by(key, options()))
                    .map(this::numberOf)
                    .collectList()
                    .block();

            assertThat(numbers).hasSize(10_000).isSortedAccordingTo(Comparator.reverseOrder());
            assertThat(stats.get().spilledBytes()).isGreaterThan(10_000_000);
        }
    }

    @Test
    void aHandleIsLetGoOnceEmittedAndTheRestOnCancel() throws InterruptedException {
        CountDownLatch emitted = new CountDownLatch(6_000);
        CountDownLatch ended = new CountDownLatch(1);
        Disposable reader = messages(10_000, 1_000, n -> -n)
                .transform(OvcSort.by(Message::key, options().onFinish(last -> ended.countDown())))
                .subscribeWith(new BaseSubscriber<Message>() {
                    @Override
                    protected void hookOnSubscribe(Subscription subscription) {
                        request(6_000);
                    }

                    @Override
                    protected void hookOnNext(Message message) {
                        emitted.countDown();
                    }
                });
        emitted.await();
        assertThat(liveHandles()).isBetween(4_000L, 4_002L);

        reader.dispose();
        ended.await();
        Waiting.eventually("all handles are let go", () -> liveHandles() == 0);
        assertThat(reader.isDisposed()).isTrue();
    }

    @Test
    void aLimitLetsGoOfWhatItDisplaces() {
        assertThat(messages(MANY, 10, n -> -n)
                        .transform(OvcSort.by(Message::key, options()).limit(3))
                        .map(this::numberOf)
                        .collectList()
                        .block())
                .containsExactly(MANY - 1, MANY - 2, MANY - 3);
    }

    @ParameterizedTest
    @EnumSource
    void distinctLetsGoOfWhatItDrops(Keep keep) {
        OvcSort<Message> distinct = OvcSort.by(Message::key, options()).distinct(keep);
        int first = keep == Keep.FIRST ? 0 : MANY - 2_000;
        List<Integer> survivors = IntStream.range(first, first + 2_000).boxed().toList();

        for (OvcSort<Message> sort : List.of(distinct, distinct.inArrivalOrder(), distinct.limit(2_000))) {
            handles.clear();
            assertThat(messages(MANY, 10, n -> n % 2_000)
                            .transform(sort)
                            .map(this::numberOf)
                            .collectList()
                            .block())
                    .isEqualTo(survivors);
        }
    }

    @Test
    void reduceAndAggregateLetGoOfWhatTheyCombine() {
        BinaryOperator<Message> later = (a, b) -> b;
        List<Integer> lastOnes = IntStream.range(MANY - 100, MANY).boxed().toList();

        assertThat(messages(MANY, 100, n -> n % 100)
                        .transform(OvcSort.by(Message::key, options()).reduce(later))
                        .map(this::numberOf)
                        .collectList()
                        .block())
                .isEqualTo(lastOnes);
        handles.clear();
        assertThat(messages(MANY, 100, n -> n % 100)
                        .transform(OvcSort.groupBy(Message::key, options()).aggregate(each -> each, later))
                        .map(entry -> numberOf(entry.getValue()))
                        .collectList()
                        .block())
                .isEqualTo(lastOnes);
    }

    @Test
    void theFirstOfEachGroupLetGoOfTheOthers() {
        GroupBy<Message, Integer> groups = OvcSort.groupBy(Message::key, options());

        assertThat(messages(MANY, 10, n -> n % 2)
                        .transform(
                                groups.orderedBy(SortKey.desc(Message::number)).first(2))
                        .map(this::numberOf)
                        .collectList()
                        .block())
                .containsExactly(MANY - 2, MANY - 4, MANY - 1, MANY - 3);
    }

    @Test
    void theMembersOfSpilledGroupsKeepTheirHandles() {
        GroupBy<Message, Integer> groups = OvcSort.groupBy(Message::key, options());

        assertThat(messages(10_000, 2_000, n -> n % 10)
                        .transform(groups.each((key, group) -> group.take(500).map(this::numberOf)))
                        .count()
                        .block())
                .isEqualTo(5_000);
        assertThat(stats.get().spilledBytes()).isPositive();
    }

    @Test
    void aHandleThatAllShareCountsOnce() {
        Ack shared = () -> 0;

        assertThat(Flux.range(0, MANY)
                        .map(n -> new Message(-n, n, "", List.of(shared)))
                        .transform(OvcSort.by(Message::key, options()).limit(MANY - 1))
                        .filter(message -> message.acks.get(0) == shared)
                        .count()
                        .block())
                .isEqualTo(MANY - 1);
    }

    /** The order is known to need a comparator only after records with a null key have been released. */
    @Test
    void aKeyMayGainATailAfterHandlesWereLetGo() {
        record Late(int number) implements Comparable<Late> {
            @Override
            public int compareTo(Late other) {
                return Integer.compare(number, other.number);
            }
        }
        OvcSort<Message> sort =
                OvcSort.<Message>by(each -> each.number < 50_000 ? null : new Late(each.number), options());

        assertThat(messages(50_002, 10, n -> n)
                        .transform(sort.distinct(Keep.LAST))
                        .map(this::numberOf)
                        .collectList()
                        .block())
                .containsExactly(50_000, 50_001, 49_999);
    }

    @Test
    void moreHandlesThanTheBudgetHoldsStopTheSort() {
        assertThatThrownBy(() -> messages(MANY, 10, n -> n)
                        .transform(OvcSort.by(Message::key, options()))
                        .blockLast())
                .isInstanceOf(SortException.class)
                .hasMessageContainingAll("held by reference", "Raise memory()");
    }
}
