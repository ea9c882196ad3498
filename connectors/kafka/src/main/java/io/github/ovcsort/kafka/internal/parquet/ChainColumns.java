package io.github.ovcsort.kafka.internal.parquet;

import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.value.ValueType.Kind;
import java.util.Collection;
import java.util.Locale;
import java.util.TreeSet;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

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

    static String write(Column root) {
        return jsonOf(root).toString();
    }

    private static ObjectNode jsonOf(Column column) {
        ObjectNode json = JsonMapper.shared().createObjectNode();
        String type = (column.isStoredAsJson() ? Kind.JSON : column.kind).name().toLowerCase(Locale.ROOT);
        json.put("name", column.name).put("type", type);
        if (column.storedPrecision() != 0) {
            json.put("precision", column.storedPrecision());
        }
        if (column.storedScale() != 0) {
            json.put("scale", column.storedScale());
        }
        if (column.kind == Kind.RECORD) {
            column.typeNames.forEach(json.putArray("typeNames")::add);
        }
        Collection<String> aliases = new TreeSet<>(column.identities);
        aliases.remove(column.name);
        aliases.forEach(alias -> json.withArrayProperty("aliases").add(alias));
        column.children.forEach(child -> json.withArrayProperty("columns").add(jsonOf(child)));
        return json;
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
