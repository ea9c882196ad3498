package io.github.ovcsort.files.internal.bind;

import com.fasterxml.jackson.annotation.JsonFormat;
import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.files.internal.scan.Names;
import io.github.ovcsort.files.internal.table.CsvReader;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.internal.bytes.Wording;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Makes an element of the current row: by the header's names, or by position for a list or without a header. */
public final class CsvBinder<T> implements Supplier<T> {
    private final CsvReader rows;
    private final List<String> names;
    private final boolean escaped;
    private final ObjectReader reader;
    private final boolean byPosition;

    /** For an array of primitives, whose elements Jackson reads with no deserializer of their own. */
    private final @Nullable WrittenNumbers ofPrimitives;

    public CsvBinder(CsvReader rows, Class<T> type, ObjectMapper mapper, boolean escaped, KeyRules rules) {
        rows.requireTextHeader();
        this.rows = rows;
        this.escaped = escaped;
        this.names = rows.names().stream().map(this::unescape).toList();
        boolean list = type.isArray() || Iterable.class.isAssignableFrom(type);
        this.byPosition = list || names.isEmpty();
        rows.remarkOnHeader(!byPosition, false);
        WrittenNumbers numbers = new WrittenNumbers(rules.decimalMark(), rows);
        this.ofPrimitives =
                numbers.isNeeded() && type.isArray() && type.getComponentType().isPrimitive() ? numbers : null;
        mapper = WrittenTimes.applyTo(numbers.applyTo(mapper), rules);
        if (byPosition && !list) {
            mapper = mapper.rebuild()
                    .withConfigOverride(
                            type, config -> config.setFormat(JsonFormat.Value.forShape(JsonFormat.Shape.ARRAY)))
                    .build();
        }
        this.reader = mapper.readerFor(type).with(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);
        Set<String> seen = new HashSet<>();
        for (String name : rows.names()) {
            if (!byPosition && !name.isEmpty() && !seen.add(name)) {
                throw rows.scanner()
                        .error("two columns are named " + Texts.quote(name)
                                + ". Rename one, or read the rows as lists.");
            }
        }
    }

    @Override
    public T get() {
        List<String> values = rows.values();
        try {
            return reader.readValue(byPosition ? array(values) : object(values));
        } catch (FileException e) {
            throw rows.scanner().error(Wording.of(e));
        } catch (JacksonException e) {
            String problem = Mappers.describe(e);
            if (problem.contains("Missing creator property")) {
                problem = problem.substring(0, problem.indexOf(": Missing"))
                        + ": there is no such column. The columns are "
                        + Names.list(rows.names())
                        + ". Name the right one with @JsonProperty.";
            }
            throw new FileException(rows.scanner().where() + problem, e);
        }
    }

    private JsonNode array(List<String> values) {
        ArrayNode array = reader.createArrayNode();
        for (int column = 0; column < values.size(); column++) {
            String value = valueAt(values, column);
            array.add(value == null || ofPrimitives == null ? value : ofPrimitives.plain(value, column));
        }
        return array;
    }

    private JsonNode object(List<String> values) {
        ObjectNode object = reader.createObjectNode();
        for (int column = 0; column < names.size(); column++) {
            if (!names.get(column).isEmpty()) {
                object.put(names.get(column), valueAt(values, column));
            }
        }
        return object;
    }

    /** Nothing at all is null, and a pair of quotes is an empty string. */
    private @Nullable String valueAt(List<String> values, int column) {
        boolean absent = column >= values.size()
                || (values.get(column).isEmpty() && !rows.csv().isQuoted(column));
        return absent ? null : unescape(values.get(column));
    }

    private String unescape(String text) {
        return escaped ? Formulas.unescape(text) : text;
    }
}
