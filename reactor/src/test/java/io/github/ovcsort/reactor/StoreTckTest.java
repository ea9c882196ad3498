package io.github.ovcsort.reactor;

import static io.github.ovcsort.reactor.rig.Waiting.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.Probe;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.reactivestreams.Publisher;
import org.testng.annotations.AfterClass;
import org.testng.annotations.Factory;
import reactor.core.publisher.Flux;

/** The rules of Reactive Streams for each way to read a store, on the heap and on disk. */
public class StoreTckTest extends SortVerification<Object> {
    private final int textLength;
    private final BiFunction<SortedStore<Item>, Integer, Flux<Item>> reading;
    private final Probe probe = new Probe("256KiB");
    private final List<SortedStore<Item>> stores = new ArrayList<>();

    private StoreTckTest(int textLength, BiFunction<SortedStore<Item>, Integer, Flux<Item>> reading) {
        this.textLength = textLength;
        this.reading = reading;
    }

    @Factory
    public static Object[] readings() {
        return IntStream.of(0, 20_000)
                .boxed()
                .flatMap(length -> Stream.of(
                        new StoreTckTest(length, (store, count) -> store.page(2, count)),
                        new StoreTckTest(length, (store, count) -> store.get(1))))
                .toArray();
    }

    /** Two elements of another key lie before those that are read, and two after. */
    @Override
    public Publisher<Object> createPublisher(long elements) {
        Flux<Item> items = Flux.range(-2, (int) elements + 4).map(number -> Item.of(number + 2, textLength));
        SortedStore<Item> store = OvcSort.<Item>by(
                        item -> item.number() < 2 ? 0 : item.number() < elements + 2 ? 1 : 2, probe.options)
                .store(items)
                .block(PATIENCE);
        stores.add(store);
        return reading.apply(store, (int) elements).cast(Object.class);
    }

    @Override
    public Publisher<Object> createFailedPublisher() {
        SortedStore<Integer> closed =
                OvcSort.<Integer>by(n -> n).store(Flux.just(1)).block(PATIENCE);
        Flux<Integer> all = closed.all();
        closed.close();
        return all.cast(Object.class);
    }

    @AfterClass
    public void theStoresWereWhereTheyShouldBe() {
        assertThat(probe.storage.openFiles()).isEqualTo(textLength == 0 ? 0 : stores.size());
        stores.forEach(SortedStore::close);
    }
}
