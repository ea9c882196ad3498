package io.github.ovcsort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.google.protobuf.Timestamp;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.Utf8;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PropertyKeysTest {
    static final class Customer {
        private final String name;

        Customer(String name) {
            this.name = name;
        }

        public String getName() {
            return name;
        }

        public boolean isNamed() {
            return name != null;
        }

        public Customer getReferrer() {
            return null;
        }

        @SuppressWarnings("DoNotCallSuggester") // It is there to show that no key calls it.
        public String delete() {
            throw new AssertionError("Only getters may be called.");
        }
    }

    record Order(int id, String city, Customer customer, Number total, List<String> tags) {}

    private static final List<Order> ORDERS = List.of(
            new Order(0, "Oslo", new Customer("bob"), 5.5, List.of()),
            new Order(1, "Bern", new Customer("Ann"), 5, List.of()),
            new Order(2, "Oslo", null, 10L, List.of()),
            new Order(3, "Oslo", new Customer("Cy"), null, List.of()));

    private static List<Integer> idsBy(String... sort) {
        try (Stream<Order> sorted =
                ExternalSort.by(SortKey.properties(Order.class, sort)).sort(ORDERS.stream())) {
            return sorted.map(Order::id).toList();
        }
    }

    @Test
    void eachValueHasItsDirectionAndCaseAndNullsComeLast() {
        assertThat(idsBy("city,asc", "customer.name,desc,ignorecase")).containsExactly(1, 3, 0, 2);
        assertThat(idsBy("city,ASC", "customer.name,DESC")).containsExactly(1, 0, 3, 2);
        assertThat(idsBy("customer.name,ignorecase")).containsExactly(1, 0, 3, 2);
        assertThat(idsBy("city,id,desc")).containsExactly(3, 2, 0, 1);
        assertThat(idsBy("customer.named", "total")).containsExactly(1, 0, 3, 2);
    }

    @Test
    void aValueThatSpringHasCutAtItsCommasMeansTheSame() {
        assertThat(idsBy("id", "desc")).containsExactly(3, 2, 1, 0);
        assertThat(idsBy("city", "id", "desc")).isEqualTo(idsBy("city,id,desc"));
    }

    @Test
    void noPropertiesGiveTheOrderOfArrival() {
        assertThat(idsBy()).containsExactly(0, 1, 2, 3);
        assertThat(idsBy("")).containsExactly(0, 1, 2, 3);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "town",
                "City",
                "city,down",
                "tags",
                "customer",
                "customer.",
                "customer.delete",
                "class",
                "class.name",
                "customer.class.name",
                "city.empty",
                "hashCode"
            })
    void anythingButASortablePropertyIsRefusedWithTheList(String sort) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SortKey.properties(Order.class, sort))
                .withMessageContaining("The sortable properties are city, id, total, customer.name, customer.named,");
    }

    abstract static class Entity<I extends Serializable> {
        I id;

        public I getId() {
            return id;
        }
    }

    abstract static class Audited<A, I extends Serializable> extends Entity<I> {
        public A getAuthor() {
            return null;
        }
    }

    static final class User extends Audited<User, Long> {
        User(long id) {
            this.id = id;
        }
    }

    record Scored<T>(T item) {}

    record Hit(Scored<User> user, Scored<?> other) {}

    @Test
    void aTypeVariableCountsAsTheClassThatItStandsFor() {
        Stream<Hit> hits = Stream.of(9, 10, 2).map(id -> new Hit(new Scored<>(new User(id)), null));

        try (Stream<Hit> sorted = ExternalSort.by(SortKey.properties(Hit.class, "user.item.id,desc"))
                .sort(hits)) {
            assertThat(sorted.map(hit -> hit.user().item().getId())).containsExactly(10L, 9L, 2L);
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SortKey.properties(Hit.class, "other.item"))
                .withMessageContaining("are user.item.id, user.item.author.id. ");
    }

    /** As Avro generates it. */
    static final class Trade extends SpecificRecordBase {
        private CharSequence symbol;

        Trade(CharSequence symbol) {
            this.symbol = symbol;
        }

        public CharSequence getSymbol() {
            return symbol;
        }

        @Override
        public Schema getSchema() {
            return Schema.createRecord("Trade", null, null, false, List.of());
        }

        @Override
        public Object get(int field) {
            return symbol;
        }

        @Override
        public void put(int field, Object value) {
            symbol = (CharSequence) value;
        }
    }

    @Test
    void avrosTextIsSortableWhateverItsClass() {
        Stream<Trade> trades =
                Stream.of(new Trade(null), new Trade(new Utf8("C")), new Trade("b"), new Trade(new Utf8("a")));

        try (Stream<Trade> sorted = ExternalSort.by(SortKey.properties(Trade.class, "symbol,ignorecase"))
                .sort(trades)) {
            assertThat(sorted.map(trade -> String.valueOf(trade.getSymbol()))).containsExactly("a", "b", "C", "null");
        }
    }

    @Test
    void aGeneratedClassOffersOnlyItsFields() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SortKey.properties(Trade.class, "schema.name"))
                .withMessageContaining("are symbol. ");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SortKey.properties(Timestamp.class, "serializedSize"))
                .withMessageContaining("are nanos, seconds. ");
    }

    @Test
    void aClientLearnsOnlyTheAllowedNames() {
        List<String> allowed = List.of("id", "customer.name");

        assertThat(ORDERS.stream()
                        .sorted(SortKey.properties(Order.class, List.of("customer.name"), allowed)
                                .comparator())
                        .map(Order::id))
                .containsExactly(1, 3, 0, 2);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SortKey.properties(Order.class, List.of("total"), allowed))
                .withMessageContaining("are customer.name, id. ");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SortKey.properties(Order.class, List.of(), List.of("town")))
                .withMessageContaining("\"town\" is among the allowed names");
    }

    @Test
    void aHugeParameterGetsAShortErrorOnOneLine() {
        for (String sort : List.of("id,".repeat(10_000), "customer" + ".referrer".repeat(10_000), "a\nb")) {
            assertThatThrownBy(() -> SortKey.properties(Order.class, sort))
                    .isInstanceOf(IllegalArgumentException.class)
                    .message()
                    .hasSizeLessThan(500)
                    .hasLineCount(1);
        }
    }

    @Test
    void aSortByPropertiesSpills() {
        List<Order> orders = new ArrayList<>(IntStream.range(0, 30_000)
                .mapToObj(id -> new Order(id, "city " + id % 97, null, id % 13, List.of()))
                .toList());
        Collections.shuffle(orders, new Random(1));
        List<SortStats> stats = new ArrayList<>();
        SortOptions options = SortOptions.defaults().memory("256KiB").onFinish(stats::add);

        try (Stream<Order> sorted = ExternalSort.by(SortKey.properties(Order.class, "city,desc"), options)
                .sort(orders.stream())) {
            assertThat(sorted.toList())
                    .isEqualTo(orders.stream()
                            .sorted(Comparator.comparing(Order::city).reversed())
                            .toList());
        }
        assertThat(stats.get(0).runs()).isPositive();
    }

    interface HasPin {
        @JsonIgnore
        String getPin();
    }

    @JsonIgnoreProperties("salt")
    static final class Member implements HasPin {
        @JsonIgnore
        private String passwordHash;

        private transient String token;

        @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
        private String password;

        @JsonIgnore(false)
        private String name;

        @JsonIgnore
        private Customer sponsor;

        @JsonIgnoreProperties("name")
        private Customer friend;

        public String getPasswordHash() {
            return passwordHash;
        }

        public String getToken() {
            return token;
        }

        public String getPassword() {
            return password;
        }

        public String getName() {
            return name;
        }

        public Customer getSponsor() {
            return sponsor;
        }

        public Customer getFriend() {
            return friend;
        }

        public String getSalt() {
            return "";
        }

        @Override
        public String getPin() {
            return "";
        }
    }

    record Login(Member user, @JsonIgnore String secret) {}

    @ParameterizedTest
    @ValueSource(
            strings = {
                "secret",
                "user.passwordHash",
                "user.token",
                "user.password",
                "user.salt",
                "user.pin",
                "user.sponsor.name",
                "user.friend.name"
            })
    void aHiddenPropertyIsUnknownUnlessTheCallerListsIt(String name) {
        assertThatThrownBy(() -> SortKey.properties(Login.class, name))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith(
                        "Cannot sort by \"" + name + "\". The sortable properties are user.name, user.friend.named,")
                .hasMessageNotContaining(" " + name + ",");
        assertThat(SortKey.properties(Login.class, List.of(name), List.of(name)))
                .hasToString("(ascending)");
    }
}
