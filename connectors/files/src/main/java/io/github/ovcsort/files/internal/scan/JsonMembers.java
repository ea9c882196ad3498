package io.github.ovcsort.files.internal.scan;

/** Steps through the members of an object, or the elements of an array, that {@link JsonScanner} has accepted. */
public final class JsonMembers {
    /** The member's name as it is written, with its quotes. It is not set for an element. */
    public final Span name = new Span();

    public final Span value = new Span();

    private byte[] bytes = {};
    private int at;
    private int end;
    private boolean named;

    /** Starts before the first member of an object or an array that has no blanks around it. */
    public void open(Span container) {
        bytes = container.bytes;
        named = bytes[container.from] == '{';
        at = container.from + 1;
        end = container.to - 1;
    }

    /** Starts before some members that have commas between them, and may have one in front. */
    public void openMembers(byte[] members, int from, int to) {
        bytes = members;
        named = true;
        at = from;
        end = to;
    }

    public boolean next() {
        skipPunctuation();
        if (at == end) {
            return false;
        }
        if (named) {
            take(name);
            skipPunctuation();
        }
        take(value);
        return true;
    }

    /** The member's name, without its quotes and escapes. */
    public String plainName() {
        return JsonStrings.unescape(new Span().set(name.bytes, name.from + 1, name.to - 1))
                .toString();
    }

    private void skipPunctuation() {
        while (at < end && isPunctuation(bytes[at])) {
            at++;
        }
    }

    private static boolean isPunctuation(byte next) {
        return next == ',' || next == ':' || next == ' ' || next == '\t';
    }

    private void take(Span token) {
        int from = at;
        for (int depth = 0; at < end && (depth > 0 || !isPunctuation(bytes[at])); ) {
            switch (bytes[at++]) {
                case '"' -> skipString();
                case '{', '[' -> depth++;
                case '}', ']' -> depth--;
                default -> {}
            }
        }
        token.set(bytes, from, at);
    }

    private void skipString() {
        int next = at;
        while (bytes[next] != '"') {
            next += bytes[next] == '\\' ? 2 : 1;
        }
        at = next + 1;
    }
}
