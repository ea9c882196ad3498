package io.github.ovcsort.internal.codec;

import static io.github.ovcsort.internal.codec.RoundTrips.assertRefusedOnArrival;
import static io.github.ovcsort.internal.codec.RoundTrips.copy;
import static java.util.Comparator.reverseOrder;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableBiMap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.ImmutableRangeMap;
import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.ImmutableSortedMultiset;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.ImmutableTable;
import com.google.common.collect.Maps;
import com.google.common.collect.Range;
import com.google.common.collect.Sets;
import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.bson.BsonTimestamp;
import org.bson.Document;
import org.bson.types.Binary;
import org.bson.types.Decimal128;
import org.bson.types.MinKey;
import org.bson.types.ObjectId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.messaging.Message;
import org.springframework.messaging.support.GenericMessage;
import org.springframework.messaging.support.MessageBuilder;
import org.springframework.messaging.support.MessageHeaderAccessor;
import org.springframework.util.CollectionUtils;
import org.springframework.util.LinkedCaseInsensitiveMap;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;

/** The values of MongoDB, Guava, Spring and Gson, and calendars. */
@SuppressWarnings("JavaUtilDate")
class LibraryValuesTest {
    /** Each call makes a new value, with so many items. */
    static List<Supplier<Object>> values(int size) {
        Supplier<List<Integer>> items =
                () -> IntStream.range(0, size).mapToObj(n -> 1000 + n * 7 % 41).toList();
        Supplier<ImmutableMap<Integer, String>> map = () -> Maps.toMap(items.get(), String::valueOf);
        Supplier<String> json = () -> "{'z':" + items.get() + ",'a':[{},[],null,true,'é',1.50,1e400,9007199254740993]}";
        return List.of(
                () -> ImmutableList.copyOf(items.get()),
                () -> ImmutableList.copyOf(items.get()).reverse(),
                () -> ImmutableSet.copyOf(items.get()),
                () -> ImmutableSortedSet.copyOf(reverseOrder(), items.get()),
                () -> ImmutableMultiset.builder()
                        .addAll(items.get())
                        .addAll(items.get())
                        .build(),
                () -> ImmutableSortedMultiset.copyOf(reverseOrder(), items.get()),
                map::get,
                () -> ImmutableBiMap.copyOf(map.get()).inverse(),
                () -> ImmutableSortedMap.copyOf(map.get(), reverseOrder()),
                () -> ImmutableListMultimap.copyOf(map.get().entrySet()),
                () -> ImmutableSetMultimap.copyOf(map.get().entrySet()),
                () -> items.get().stream().collect(ImmutableTable.toImmutableTable(n -> n % 3, n -> n, n -> -n)),
                () -> JsonParser.parseString(json.get()),
                () -> new Gson().fromJson("{'z':" + items.get() + ",'a':{'b':null}}", Object.class),
                () -> document(items.get()),
                () -> document(items.get()).toBsonDocument().clone(),
                () -> multiValued(items.get()),
                () -> CollectionUtils.unmodifiableMultiValueMap(multiValued(items.get())),
                () -> new GenericMessage<>(items.get(), Map.of("trace", map.get())),
                () -> Calendar.getInstance(TimeZone.getTimeZone("Europe/Warsaw"), Locale.GERMANY),
                () -> Calendar.getInstance(Locale.forLanguageTag("ja-JP-u-ca-japanese")),
                () -> Calendar.getInstance(Locale.forLanguageTag("th-TH-u-ca-buddhist")));
    }

    private static Document document(List<Integer> items) {
        return new Document("_id", new ObjectId())
                .append("total", new Decimal128(new BigDecimal("9.50")))
                .append("placed", new Date())
                .append(
                        "lines",
                        new ArrayList<>(
                                items.stream().map(n -> new Document("n", n)).toList()))
                .append("rare", List.of(new Binary(new byte[3]), new BsonTimestamp(1, 2), new MinKey()))
                .append("none", null);
    }

    private static MultiValueMap<String, Integer> multiValued(List<Integer> items) {
        MultiValueMap<String, Integer> map = new LinkedMultiValueMap<>();
        items.forEach(n -> map.add("k" + n % 3, n));
        return map;
    }

    /** The text shows the order of the items, and the digits of each number. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 40})
    void eachComesBackEqualAndInItsOrder(int size) {
        for (Supplier<Object> values : values(size)) {
            Object value = values.get();

            Object copy = copy(value);

            assertThat(copy).isEqualTo(value);
            if (!(value instanceof Calendar)) {
                assertThat(copy).hasToString(value.toString());
            }
        }
    }

    record Catalogue(
            ImmutableList<String> names,
            ImmutableSortedSet<String> tags,
            ImmutableSortedMap<String, Integer> stock,
            ImmutableBiMap<Integer, String> codes,
            ImmutableSet<DayOfWeek> open,
            ImmutableSortedMultiset<Integer> sizes,
            ImmutableSetMultimap<String, Integer> shelves,
            ImmutableRangeSet<Integer> hours,
            ImmutableRangeMap<Integer, String> prices) {}

    @Test
    void guavasCollectionsFitTheirFieldsAndKeepTheirComparators() {
        Catalogue catalogue = new Catalogue(
                ImmutableSet.of("b", "a").asList(),
                ImmutableSortedSet.orderedBy(String.CASE_INSENSITIVE_ORDER)
                        .add("New")
                        .build(),
                ImmutableSortedMap.of("a", 1, "b", 2).descendingMap(),
                ImmutableBiMap.of(),
                Sets.immutableEnumSet(DayOfWeek.FRIDAY, DayOfWeek.MONDAY),
                ImmutableSortedMultiset.of(2, 1, 2),
                ImmutableSetMultimap.of(),
                ImmutableRangeSet.of(Range.atLeast(9)),
                ImmutableRangeMap.of(Range.closed(1, 9), "low"));

        Catalogue copy = copy(catalogue);

        assertThat(copy).isEqualTo(catalogue);
        assertThat(copy.tags.contains("NEW")).isTrue();
        assertThat(copy.stock.firstKey()).isEqualTo("b");
        assertThat(copy.hours.contains(1000)).isTrue();
    }

    @Test
    void aMessageKeepsItsIdWhateverMadeItsHeaders() {
        MessageHeaderAccessor accessor = new MessageHeaderAccessor();
        accessor.setHeader("partition", 3);

        for (Message<String> message : List.of(
                MessageBuilder.withPayload("a").setHeader("partition", 3).build(),
                MessageBuilder.createMessage("a", accessor.getMessageHeaders()))) {
            Message<String> copy = copy(message);

            assertThat(copy).isEqualTo(message);
            assertThat(copy.getHeaders().getId())
                    .isNotNull()
                    .isEqualTo(message.getHeaders().getId());
        }
    }

    @Test
    void aMultiValueMapOfHeadersStillIgnoresCase() {
        MultiValueMap<String, String> headers = CollectionUtils.toMultiValueMap(new LinkedCaseInsensitiveMap<>());
        headers.add("Accept", "text/csv");

        assertThat(copy(headers).getFirst("ACCEPT")).isEqualTo("text/csv");
        assertThat(copy(CollectionUtils.unmodifiableMultiValueMap(headers)).getFirst("ACCEPT"))
                .isEqualTo("text/csv");
        assertThat(copy(MultiValueMap.fromSingleValue(Map.of("a", 1))).get("a")).containsExactly(1);
    }

    @Test
    void aGsonNumberKeepsItsKind() {
        JsonObject json = new JsonObject();
        json.addProperty("count", 1);
        json.addProperty("total", new BigDecimal("9.50"));

        JsonObject copy = copy(json);

        assertThat(copy.get("count").getAsNumber()).isEqualTo(1);
        assertThat(copy.get("total").getAsNumber()).isEqualTo(new BigDecimal("9.50"));
    }

    @Test
    void calendarsKeepTheirRulesAndShareNothingThatCanChange() {
        GregorianCalendar julian = new GregorianCalendar(TimeZone.getTimeZone("Asia/Kolkata"));
        julian.setGregorianChange(new Date(Long.MAX_VALUE));
        julian.setFirstDayOfWeek(Calendar.WEDNESDAY);
        julian.set(2024, Calendar.FEBRUARY, 29);
        ElementCodec<Calendar> codec = RoundTrips.builtIn();

        copy(codec, julian).getTimeZone().setRawOffset(0);
        Calendar copy = copy(codec, julian);

        assertThat(copy).isEqualTo(julian).hasSameClassAs(julian);
        assertThat(copy.getTimeZone()).isEqualTo(julian.getTimeZone());
        assertThat(copy.get(Calendar.DAY_OF_MONTH)).isEqualTo(29);
        julian.setLenient(false);
        julian.set(Calendar.DAY_OF_MONTH, 30);
        assertRefusedOnArrival(julian, "no valid time");
    }
}
