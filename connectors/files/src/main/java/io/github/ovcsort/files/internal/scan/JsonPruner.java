package io.github.ovcsort.files.internal.scan;

import io.github.ovcsort.internal.bytes.ByteSink;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes the values at some paths out of rows. An element of an array becomes null, so that the others keep their places. */
public final class JsonPruner {
    public final List<JsonPath> paths;

    private final JsonScanner checker;
    private final TextDecoder decoder;
    private final ByteSink pruned = new ByteSink();

    public JsonPruner(List<JsonPath> paths, TextDecoder decoder) {
        this.paths = paths;
        this.decoder = decoder;
        this.checker = new JsonScanner(List.of(), decoder);
    }

    /** Points {@code row} at what is left of it, which is valid until the next call. */
    public Span prune(Span row) {
        checker.scan(decoder.requireText(row));
        pruned.setSize(0);
        write(row.trim(), paths, 0);
        return row.set(pruned.array(), 0, pruned.size());
    }

    /** {@code below} has the paths that lead into the value. */
    private void write(Span value, List<JsonPath> below, int depth) {
        byte open = value.bytes[value.from];
        if (below.isEmpty() || (open != '{' && open != '[')) {
            pruned.write(value.bytes, value.from, value.length());
            return;
        }
        pruned.writeByte(open);
        int start = pruned.size();
        JsonMembers members = new JsonMembers();
        members.open(value);
        for (int index = 0; members.next(); index++) {
            List<JsonPath> through = through(below, depth, open == '{' ? members.plainName() : null, index);
            boolean ignored = through.stream().anyMatch(path -> path.steps.length == depth + 1);
            if (ignored && open == '{') {
                continue;
            }
            pruned.writeAscii(pruned.size() > start ? "," : "");
            if (open == '{') {
                pruned.write(value.bytes, members.name.from, members.value.from - members.name.from);
            }
            write(ignored ? new Span().set("null") : members.value, through, depth + 1);
        }
        pruned.writeByte(value.bytes[value.to - 1]);
    }

    /** The paths that lead to or through a member, or through an element, which has no name. */
    private static List<JsonPath> through(List<JsonPath> paths, int depth, @Nullable String name, int index) {
        List<JsonPath> through = new ArrayList<>();
        for (JsonPath path : paths) {
            JsonPath.Step step = path.steps[depth];
            if (name == null
                    ? step.index == index
                    : path.anyCase ? step.name.equalsIgnoreCase(name) : step.name.equals(name)) {
                through.add(path);
            }
        }
        return through;
    }
}
