package io.github.ovcsort.files;

import static io.github.ovcsort.files.Disk.PATIENCE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAlias;
import io.github.ovcsort.reactor.Joined;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;

class EncodeTest {
    private static final FileOptions DEFAULTS = FileOptions.defaults();

    record Address(String city, BigDecimal share) {}

    record Customer(long customerId, Address home) {}

    record Sale(int id, BigDecimal total) {}

    record Pair(Sale left, Customer right) {}

    record Link(int id, Link next) {}

    record Id(int id) {}

    record Aliased(@JsonAlias("cust_no") long customerId) {}

    private static final Sale SALE = new Sale(1, new BigDecimal("9.50"));
    private static final Customer CUSTOMER = new Customer(7, new Address("Besançon", new BigDecimal("0.25")));
    private static final String PAIR_HEADER = "left.id,left.total,right.customerId,right.home.city,right.home.share\n";

    @TempDir
    Path directory;

    @Test
    void encodeGivesTheBytesThatWriteStores() {
        Flux<Sale> sales = Flux.range(0, 30_000).map(id -> new Sale(id, BigDecimal.valueOf(id, 2)));
        Path file = directory.resolve("sales");

        Csv.write(sales, file).block(PATIENCE);
        assertThat(file).hasContent(Decoded.text(Csv.encode(sales)));
        JsonLines.write(sales, file).block(PATIENCE);
        assertThat(file).hasContent(Decoded.text(JsonLines.encode(sales)));
        assertThat(Csv.encode(sales).count().block(PATIENCE)).isBetween(5L, 20L);
    }

    @Test
    void aRowIsEmittedAtOnceAndASlowSubscriberSlowsTheSource() {
        TestPublisher<String> live = TestPublisher.create();
        AtomicInteger made = new AtomicInteger();

        StepVerifier.create(Lines.encode(live).map(bytes -> UTF_8.decode(bytes).toString()))
                .then(() -> live.next("a"))
                .expectNext("a\n")
                .thenCancel()
                .verify(PATIENCE);
        StepVerifier.create(Lines.encode(Flux.generate(sink -> sink.next("row" + made.incrementAndGet()))), 1)
                .expectNextCount(1)
                .thenCancel()
                .verify(PATIENCE);

        live.assertCancelled();
        assertThat(made.get()).isLessThan(20_000);
    }

    @Test
    void anErrorFollowsTheRowsBeforeItAndNoPartOfItsOwn() {
        StepVerifier.create(Lines.encode(Flux.just("a", "b\nc", "d"))
                        .map(bytes -> UTF_8.decode(bytes).toString()))
                .expectNext("a\n")
                .expectErrorMatches(error -> error.getMessage().startsWith("the output, line 2"))
                .verify(PATIENCE);
    }

    @Test
    void forExcelWritesAMarkAndCrlf() {
        FileOptions french = DEFAULTS.forExcel().delimiter(';').decimalComma();
        Flux<ByteBuffer> bytes = Csv.encode(Flux.just(CUSTOMER.home()), french);

        assertThat(Decoded.text(bytes)).isEqualTo("\uFEFFcity;share\r\nBesançon;\"0,25\"\r\n");
        assertThat(Csv.decode(bytes, Address.class, french).blockLast(PATIENCE)).isEqualTo(CUSTOMER.home());
    }

    @ParameterizedTest
    @CsvSource({"UTF-16LE, fffee9000d000a00", "UTF-16, feff00e9000d000a", "windows-1252, e90d0a"})
    void onlyUnicodeGetsAMarkAndOnlyOne(Charset charset, String hex) {
        ByteBuffer bytes = Lines.encode(Flux.just("é"), DEFAULTS.forExcel().encoding(charset))
                .single()
                .block(PATIENCE);

        assertThat(bytes).isEqualTo(ByteBuffer.wrap(HexFormat.of().parseHex(hex)));
    }

    @Test
    void aClassGivesTheHeaderEvenOfNoRows() {
        Path file = directory.resolve("pairs.csv");

        assertThat(Csv.write(Flux.empty(), file, DEFAULTS.header(Pair.class)).block(PATIENCE))
                .isZero();
        assertThat(file).hasContent(PAIR_HEADER);
        assertThat(csv(DEFAULTS.header(Id.class), SALE, List.of(2))).isEqualTo("id\n1\n2\n");
        assertThat(csv(DEFAULTS.header(Sale.class), Map.of("total", 5))).isEqualTo("id,total\n,5\n");
        assertThatThrownBy(() -> csv(DEFAULTS.header(Sale.class), Map.of("id", 1, "totl", 5)))
                .hasMessageContainingAll("element 1", "\"totl\"");
        assertThatThrownBy(() -> csv(DEFAULTS.header(String.class))).hasMessageContaining("no properties");
    }

    @Test
    void nestedRecordsAreFlattenedAndComeBack() {
        List<Pair> pairs =
                List.of(new Pair(SALE, null), new Pair(null, new Customer(8, null)), new Pair(SALE, CUSTOMER));
        String text = csv(DEFAULTS, pairs.toArray());

        assertThat(text).isEqualTo(PAIR_HEADER + "1,9.50,,,\n,,8,,\n1,9.50,7,Besançon,0.25\n");
        assertThat(Csv.decode(Decoded.bytes(text), Pair.class).collectList().block(PATIENCE))
                .isEqualTo(pairs);
        assertThat(csv(DEFAULTS, new Link(1, null))).isEqualTo("id,next\n1,\n");
    }

    @Test
    void pairsAreFlattenedThoughTheFirstLacksASide() {
        assertThat(csv(
                        DEFAULTS,
                        new Joined<>(SALE, null),
                        new Joined<>(null, new Customer(8, null)),
                        new Joined<>(SALE, CUSTOMER)))
                .isEqualTo(PAIR_HEADER + "1,9.50,,,\n,,8,,\n1,9.50,7,Besançon,0.25\n");
        assertThat(csv(DEFAULTS, new Joined<>(SALE, null))).isEqualTo("left.id,left.total,right\n1,9.50,\n");
        assertThat(csv(DEFAULTS, Map.entry("fr", SALE), Map.entry("=de", SALE)))
                .isEqualTo("key,value.id,value.total\nfr,1,9.50\n'=de,1,9.50\n");
    }

    @Test
    void aSideThatShowsTooLateTakesAClass() {
        Flux<Joined<Sale, Customer>> pairs =
                Flux.range(0, 10_001).map(row -> new Joined<>(SALE, row == 10_000 ? CUSTOMER : null));

        assertThatThrownBy(() -> Decoded.text(Csv.encode(pairs)))
                .hasMessageContainingAll("element 10001", "right.customerId", "header(Class)");
        assertThat(Decoded.text(Csv.encode(pairs, DEFAULTS.header(Pair.class))))
                .startsWith(PAIR_HEADER)
                .endsWith("1,9.50,,,\n1,9.50,7,Besançon,0.25\n");
    }

    @Test
    void twoValuesNeverShareAColumn() {
        assertThatThrownBy(() -> csv(DEFAULTS, Map.of("a.b", 1, "a", Map.of("b", 2))))
                .hasMessageContaining("two columns would be named \"a.b\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "customer_id,Home.City,home.share",
                "Customer ID,home.city,HOME.SHARE",
                "CUSTOMER-ID,home.city,home.share"
            })
    void namesBindInAnySpelling(String header) {
        assertThat(read(header + "\n7,Besançon,0.25\n", Customer.class)).isEqualTo(CUSTOMER);
    }

    @Test
    void theClosestNameWinsAndATieIsAnError() {
        assertThat(read("customer_id,customerId,CUSTOMERID\n1,2,3\n", Aliased.class))
                .isEqualTo(new Aliased(2));
        assertThat(read("Cust No\n4\n", Aliased.class)).isEqualTo(new Aliased(4));
        assertThat(read("customer_id,a.b\n1,2\n", Object.class)).isEqualTo(Map.of("customer_id", "1", "a.b", "2"));
        assertThatThrownBy(() -> read("customer_id,Customer ID\n1,2\n", Aliased.class))
                .hasMessageContainingAll("\"customer_id\", \"Customer ID\"", "@JsonProperty");
        assertThatThrownBy(() -> read("Customer ID\nx\n", Aliased.class))
                .hasMessageContaining("line 2, column \"Customer ID\"");
    }

    @Test
    void aPointIsJudgedByItsOwnColumnUnderAnyName() {
        String header = "Left.Total;left.id;right.customer_id;right.home.city;right.home.share\n";

        assertThatThrownBy(() -> read(header + "0.5;1;7;Gap;1.250\n", Pair.class))
                .hasMessageContainingAll("\"1.250\" is ambiguous", "right.home.share");
        assertThat(read(header + "1.250;1;;;\n0.5;2;;;\n", Pair.class).left().total())
                .isEqualTo("1.250");
    }

    private static String csv(FileOptions options, Object... elements) {
        return Decoded.text(Csv.encode(Flux.just(elements), options));
    }

    private static <T> T read(String text, Class<T> type) {
        return Csv.decode(Decoded.bytes(text), type).blockFirst(PATIENCE);
    }
}
