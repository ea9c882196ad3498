package io.github.ovcsort.kafka.internal.parquet;

import static java.util.stream.Collectors.joining;

import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.value.JsonText;
import io.github.ovcsort.kafka.internal.value.ValueType.Kind;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * The columns of a chain's files as its manifests hold them. It is part of their format: every later release reads it.
 *
 * <pre>
 * column = {"name":string, "type":kind, "precision":int, "scale":int, "typeNames":[string,*], "aliases":[string,*], "columns":[column,*]}
 * </pre>
 *
 * A kind is a {@link Kind} in lower case. The aliases are what other versions know the field by. All that is empty or
 * zero is left out, and so are the names of a type that has only its kind's.
 */
final class ChainColumns {
    private ChainColumns() {}

    /** One line with the escapes of {@link JsonText}, as a manifest that has been read gives it back. */
    static String write(Column column) {
        StringJoiner json = new StringJoiner(",", "{", "}");
        Kind stored = column.isStoredAsJson() ? Kind.JSON : column.kind;
        json.add("\"name\":" + JsonText.quote(column.name));
        json.add("\"type\":" + JsonText.quote(stored.name().toLowerCase(Locale.ROOT)));
        if (column.storedPrecision() != 0) {
            json.add("\"precision\":" + column.storedPrecision());
        }
        if (column.storedScale() != 0) {
            json.add("\"scale\":" + column.storedScale());
        }
        if (column.kind == Kind.RECORD) {
            addList("typeNames", column.typeNames.stream().map(JsonText::quote), json);
        }
        Stream<String> aliases = column.identities.stream().filter(alias -> !alias.equals(column.name));
        addList("aliases", aliases.sorted().map(JsonText::quote), json);
        addList("columns", column.children.stream().map(ChainColumns::write), json);
        return json.toString();
    }

    private static void addList(String name, Stream<String> elements, StringJoiner json) {
        String list = elements.collect(joining(","));
        if (!list.isEmpty()) {
            json.add(JsonText.quote(name) + ":[" + list + "]");
        }
    }

    /** Every column that it gives is fixed. */
    static Column read(String json) {
        try {
            return columnOf(JsonMapper.shared().readTree(json));
        } catch (JacksonException | IllegalArgumentException e) {
            throw new TopicException(
                    "The manifest of " + ExportOption.AFTER + " has columns that this release cannot read."
                            + " Use the release that wrote it, or restore the manifest.",
                    e);
        }
    }

    private static Column columnOf(JsonNode json) {
        String type = json.required("type").asString();
        Column column = Column.fixed(json.required("name").asString(), Kind.valueOf(type.toUpperCase(Locale.ROOT)));
        column.precision = json.path("precision").asInt(0);
        column.scale = json.path("scale").asInt(0);
        json.path("typeNames").forEach(name -> column.typeNames.add(name.asString()));
        if (column.typeNames.isEmpty()) {
            column.typeNames.add(type);
        }
        json.path("aliases").forEach(alias -> column.identities.add(alias.asString()));
        json.path("columns").forEach(child -> column.children.add(columnOf(child)));
        return column;
    }
}
