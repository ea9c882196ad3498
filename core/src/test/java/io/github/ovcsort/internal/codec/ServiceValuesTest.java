package io.github.ovcsort.internal.codec;

import static io.github.ovcsort.internal.codec.RoundTrips.assertComesBackEqual;
import static io.github.ovcsort.internal.codec.RoundTrips.assertRefusedOnArrival;
import static io.github.ovcsort.internal.codec.RoundTrips.copy;
import static io.github.ovcsort.internal.codec.RoundTrips.encodedSize;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.internal.bytes.ByteSink;
import java.math.BigDecimal;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import kotlin.LazyKt;
import kotlin.Pair;
import kotlin.collections.ArrayDeque;
import kotlin.collections.CollectionsKt;
import kotlin.collections.MapsKt;
import kotlin.collections.SetsKt;
import org.junit.jupiter.api.Test;
import org.springframework.util.LinkedCaseInsensitiveMap;

/** What the elements of a service hold: Spring's rows, Kotlin's collections, buffers and addresses. */
class ServiceValuesTest {
    @Test
    void aRowKeepsItsColumnsInOrderAndStillIgnoresCase() {
        LinkedCaseInsensitiveMap<Object> row = new LinkedCaseInsensitiveMap<>(Locale.forLanguageTag("tr"));
        row.put("Total", new BigDecimal("9.50"));
        row.put("city", null);

        LinkedCaseInsensitiveMap<Object> copy = copy(row);

        assertThat(copy.keySet()).containsExactly("Total", "city");
        assertThat(copy.get("TOTAL")).isEqualTo(new BigDecimal("9.50"));
        assertThat(copy.containsKey("CİTY")).isTrue();
    }

    @Test
    void kotlinsCollectionsComeBackEqual() {
        List<String> list = CollectionsKt.createListBuilder();
        list.add("a");
        Set<String> set = SetsKt.createSetBuilder();
        set.add("a");
        Map<String, Integer> map = MapsKt.createMapBuilder();
        map.put("a", 1);

        for (Object built : List.of(CollectionsKt.build(list), SetsKt.build(set), MapsKt.build(map))) {
            assertThat(copy(built)).isEqualTo(built);
        }
        assertComesBackEqual(new Pair<>(new ArrayDeque<>(List.of(1, 2)), CollectionsKt.emptyList()));
        assertComesBackEqual(new Pair<>(SetsKt.emptySet(), MapsKt.emptyMap()));
    }

    @Test
    void aLazyPropertyComesBackWithItsValue() {
        assertThat(copy(LazyKt.lazy(() -> "late")).getValue()).isEqualTo("late");
    }

    @Test
    void aBufferGivesItsRemainingBytesAndDoesNotMove() {
        ByteBuffer buffer =
                ByteBuffer.allocate(10_000).put(5, (byte) 7).position(4).limit(8);
        ByteBuffer readOnly = buffer.asReadOnlyBuffer().order(ByteOrder.LITTLE_ENDIAN);

        assertComesBackEqual(buffer);
        assertComesBackEqual(readOnly);
        assertThat(copy(readOnly).getInt()).isEqualTo(7 << 8);
        assertThat(buffer.position()).isEqualTo(4);
        assertThat(encodedSize(buffer)).isLessThan(10);
        assertRefusedOnArrival(ByteBuffer.allocateDirect(1), "no built-in codec");
    }

    @Test
    void anAddressKeepsItsNameAndScope() throws UnknownHostException {
        byte[] v4 = {127, 0, 0, 1};
        for (InetAddress address : List.of(
                InetAddress.getByAddress(v4),
                InetAddress.getByAddress("shop.invalid", v4),
                InetAddress.getByAddress(new byte[16]),
                Inet6Address.getByAddress("shop.invalid", new byte[16], 3))) {
            assertComesBackEqual(address);
            assertThat(copy(address)).hasToString(address.toString());
        }
    }

    record Owner(ReentrantLock lock) {}

    record Job(Owner owner) {}

    @Test
    void aRefusalBeginsWithTheElementAndEndsWithTheLineThatFixesIt() {
        assertThatThrownBy(() -> RoundTrips.builtIn().encode(new Job(new Owner(new ReentrantLock())), new ByteSink()))
                .hasMessageStartingWith(Job.class.getTypeName() + " cannot be copied: in field owner.lock, ")
                .hasMessageEndingWith("SortOptions.defaults().codec(Job.class, Codec.via(JobRow::of, JobRow::toJob))."
                        + " Codec.of(encoder, decoder) will also do, even for ReentrantLock.class alone.");
    }
}
