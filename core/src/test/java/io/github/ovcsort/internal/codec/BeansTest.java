package io.github.ovcsort.internal.codec;

import static io.github.ovcsort.internal.codec.RoundTrips.assertRefusedOnArrival;
import static io.github.ovcsort.internal.codec.RoundTrips.copy;
import static io.github.ovcsort.internal.codec.RoundTrips.warmUp;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

@SuppressWarnings({"unused", "HidingField"})
class BeansTest {
    private abstract static class Entity {
        private final long id;
        private String name = "entity";

        Entity(long id) {
            this.id = id;
        }
    }

    /** No default constructor, final and shadowed fields, accessors that lie, and annotations for a REST API. */
    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    private static final class Account extends Entity {
        private final String name;
        private final float rate;
        private transient int cached = -1;
        private List<String> roles = new ArrayList<>(List.of("default"));
        private Object extra;
        private CharSequence note;

        @JsonIgnore
        private String password;

        @JsonProperty(value = "opened_at", access = JsonProperty.Access.READ_ONLY)
        @JsonFormat(pattern = "yyyy-MM-dd")
        private OffsetDateTime opened;

        private ZonedDateTime seen;
        private Map<String, Object> attributes;

        Account(Random random) {
            super(random.nextLong());
            name = "\ud800" + random.nextInt();
            rate = random.nextFloat();
            cached = random.nextInt();
            roles = random.nextBoolean() ? null : new ArrayList<>();
            extra = List.of(1L, (short) 1, 1.0f, 'c', Level.HIGH).get(random.nextInt(5));
            note = random.nextBoolean() ? "" : null;
            password = "secret";
            opened = OffsetDateTime.parse("2024-05-06T07:08:09.000000001+05:45");
            seen = ZonedDateTime.parse("2024-05-06T07:08:09+02:00[Europe/Warsaw]");
            attributes = new HashMap<>(Map.of("count", 1L));
        }

        @JsonValue
        public String getName() {
            return "masked";
        }
    }

    private static class Level {
        static final Level HIGH = new Level(1);
        static final Level SPECIAL = new Level(2) {};

        private final int rank;

        Level(int rank) {
            this.rank = rank;
        }
    }

    private static class Holder {
        private final Object lock = new Object();
        private final transient Object held;

        Holder(Object held) {
            this.held = held;
        }
    }

    @Test
    void everyFieldOfABeanComesBackWhateverItsModifiersAndAnnotations() {
        Random random = new Random(3);
        for (int i = 0; i < 100; i++) {
            Account original = new Account(random);
            if (i == 50) {
                warmUp(original);
            }

            Account copy = copy(original);

            assertThat(copy)
                    .isNotSameAs(original)
                    .usingRecursiveComparison()
                    .withStrictTypeChecking()
                    .isEqualTo(original);
            assertThat(((Entity) copy).name).isEqualTo("entity");
            assertThat(copy.name).isEqualTo(original.name);
            assertThat(copy.cached).isEqualTo(original.cached);
            assertThat(copy.password).isEqualTo("secret");
            assertThat(copy.opened).hasToString(original.opened.toString());
            assertThat(copy.seen).hasToString(original.seen.toString());
            assertThat(copy.attributes.get("count")).isEqualTo(1L);
        }
    }

    @Test
    void aSubclassInAFieldComesBackAsThatSubclass() {
        Holder copy = copy(new Holder(new Account(new Random(4))));

        assertThat(copy.held).isExactlyInstanceOf(Account.class);
        assertThat(copy.lock).isNotNull();
    }

    @Test
    void aConstantOfItsOwnClassComesBackAsItself() {
        assertThat(copy(Level.HIGH)).isSameAs(Level.HIGH);
        assertThat(copy(Level.SPECIAL)).isSameAs(Level.SPECIAL);
        assertThat(copy(new Level(1))).isNotSameAs(Level.HIGH).hasFieldOrPropertyWithValue("rank", 1);
    }

    @Test
    void aTransientFieldThatCannotBeCopiedIsRefusedAndNotDropped() {
        assertRefusedOnArrival(new Holder(new ReentrantLock()), "in field held", "ReentrantLock");
    }

    @Test
    void aSetFromOutsideTheJdkIsRefused() {
        class OwnSet extends AbstractSet<String> {
            private final List<String> items = List.of("a");

            @Override
            public Iterator<String> iterator() {
                return items.iterator();
            }

            @Override
            public int size() {
                return items.size();
            }
        }

        assertRefusedOnArrival(new Holder(new OwnSet()), "in field held", "from outside the JDK");
    }

    @Test
    void codeAndLiveHandlesAreRefused() {
        Supplier<String> lambda = () -> "a";
        class Connection implements AutoCloseable {
            @Override
            public void close() {}
        }

        assertRefusedOnArrival(new Holder(lambda), "in field held", "is a lambda");
        assertRefusedOnArrival(new Holder(new Connection()), "in field held", "live handle");
        assertRefusedOnArrival(new Holder(new ClassLoader() {}), "in field held", "live handle");
        assertRefusedOnArrival(new IllegalStateException(), "no built-in codec");
    }
}
