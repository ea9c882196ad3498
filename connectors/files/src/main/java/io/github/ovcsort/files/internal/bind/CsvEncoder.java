package io.github.ovcsort.files.internal.bind;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.flow.Encoder;
import io.github.ovcsort.files.internal.flow.TextEncoder;
import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.files.internal.table.FileLayout;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Texts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.JacksonAnnotationIntrospector;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.POJONode;
import tools.jackson.databind.node.StringNode;

/** Writes elements as rows. The first element's properties are the columns; a list or an array is a row as it is. */
public final class CsvEncoder<T> implements Encoder<T> {
    /** Any delimiter that a reader might try is quoted, so that the file cannot be split in two ways. */
    private static final String NEEDS_QUOTES = "\",;\t\r\n";

    /** A decimal whose exponent is beyond this keeps it, or a few characters could fill a disk. */
    private static final int MOST_ZEROS = 1000;

    private final String name;
    private final FileLayout layout;
    private final ObjectMapper mapper;
    private final TextEncoder lines;
    private final char delimiter;
    private final Set<String> columns = new LinkedHashSet<>();
    private final char decimalMark;
    private final Set<String> header = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    private long count;

    public CsvEncoder(Path path, FileLayout layout, ObjectMapper mapper, KeyRules rules) {
        this.decimalMark = rules.decimalMark() == KeyRules.DecimalMark.COMMA ? ',' : '.';
        this.name = Texts.escape(path.toString());
        this.layout = layout;
        this.mapper = mapper;
        this.lines = new TextEncoder(path, layout.encoding);
        char usual = layout.columnFormatOf(name) == Format.TSV ? '\t' : ',';
        this.delimiter = layout.delimiter == null ? usual : (char) layout.delimiter.byteValue();
    }

    /** A mapper that writes every property, null or not, so that all rows have the first one's columns. */
    public static ObjectMapper mapperFrom(ObjectMapper mapper, KeyRules rules) {
        return WrittenTimes.applyTo(mapper, rules)
                .rebuild()
                .changeDefaultPropertyInclusion(old -> JsonInclude.Value.empty())
                .annotationIntrospector(new WithoutInclusion())
                .build();
    }

    @Override
    public void encode(T element, ByteSink sink) {
        count++;
        try {
            write(mapper.valueToTree(element), sink);
        } catch (JacksonException e) {
            throw Mappers.unwritable(name, count, e);
        }
    }

    private void write(JsonNode tree, ByteSink sink) {
        if (count == 1 && tree.isObject()) {
            columns.addAll(tree.propertyNames());
            if (layout.header) {
                writeRow(columns.stream().<JsonNode>map(StringNode::valueOf).toList(), sink);
                columns.forEach(
                        column -> header.add(textOf(StringNode.valueOf(column)).strip()));
            }
        }
        writeRow(tree.isObject() ? inColumnOrder(tree) : tree.isArray() ? tree.values() : List.of(tree), sink);
    }

    private List<JsonNode> inColumnOrder(JsonNode object) {
        for (String property : object.propertyNames()) {
            if (!columns.contains(property)) {
                throw new FileException(name + ": element " + count + " has the property " + Texts.quote(property)
                        + ", which the first lacks. Give all elements the same properties, or write JSON Lines.");
            }
        }
        List<JsonNode> values = new ArrayList<>();
        for (String column : columns) {
            values.add(object.has(column) ? object.get(column) : MissingNode.getInstance());
        }
        return values;
    }

    private void writeRow(Collection<JsonNode> values, ByteSink sink) {
        StringJoiner row = new StringJoiner(String.valueOf(delimiter));
        boolean empty = true;
        // A reader takes a row of nothing but names for the header again, unless its first value alone has quotes.
        boolean marked = isLikeHeader(values);
        for (JsonNode value : values) {
            if (value.isContainer()) {
                throw new FileException(name + ": element " + count + " holds " + Texts.quote(value.toString())
                        + ", and a cell cannot nest. Flatten it with @JsonUnwrapped, or write JSON Lines.");
            }
            boolean absent = value.isNull() || value.isMissingNode();
            row.add(absent ? "" : quoteIfNeeded(textOf(value), marked));
            empty &= absent;
            marked = false;
        }
        if (empty) {
            throw new FileException(
                    name + ": element " + count + " has no value but null, so its row would be dropped as"
                            + " empty when it is read. Filter it out, or write JSON Lines.");
        }
        lines.encode(row.toString(), sink);
    }

    private boolean isLikeHeader(Collection<JsonNode> values) {
        for (JsonNode value : values) {
            if (!value.isValueNode() || !header.contains(textOf(value).strip())) {
                return false;
            }
        }
        return true;
    }

    private String textOf(JsonNode value) {
        if (value.isNumber()) {
            boolean plain =
                    value.isBigDecimal() && Math.abs((long) value.decimalValue().scale()) <= MOST_ZEROS;
            return (plain ? value.decimalValue().toPlainString() : value.asString()).replace('.', decimalMark);
        }
        byte[] bytes = value.isBinary()
                ? value.binaryValue()
                : value instanceof POJONode node && node.getPojo() instanceof byte[] held ? held : null;
        String text = bytes != null ? Base64.getEncoder().encodeToString(bytes) : value.asString();
        return layout.escapeFormulas ? Formulas.escape(text) : text;
    }

    private String quoteIfNeeded(String text, boolean always) {
        boolean quote =
                always || text.isEmpty() || text.startsWith(" ") || text.endsWith(" ") || text.startsWith("\uFEFF");
        for (int i = 0; i < text.length() && !quote; i++) {
            quote = text.charAt(i) == delimiter || NEEDS_QUOTES.indexOf(text.charAt(i)) >= 0;
        }
        return quote ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }

    private static final class WithoutInclusion extends JacksonAnnotationIntrospector {
        private static final long serialVersionUID = 1L;

        @Override
        public JsonInclude.Value findPropertyInclusion(MapperConfig<?> config, Annotated annotated) {
            return JsonInclude.Value.empty();
        }
    }
}
