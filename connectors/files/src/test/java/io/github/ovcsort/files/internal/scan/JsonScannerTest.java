package io.github.ovcsort.files.internal.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.scan.JsonScanner.Kind;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class JsonScannerTest {
    private static final List<String> POINTERS = List.of("/a", "/a/b", "/é", "/0", "/a/1", "/b/a/0", "/x~1y");
    private static final String[] NAMES = {
        "\"a\"", "\"b\"", "\"\\u0061\"", "\"é\"", "\"\\u00e9\"", "\"x\\/y\"", "\"0\"", "\"A\""
    };
    private static final String[] SCALARS = {
        "null",
        "true",
        "false",
        "0",
        "-1.50",
        "2e+3",
        "\"\"",
        "\"plain text that is long\"",
        "\"\\ud83d\\ude00\\n\\\"\\\\ü\\u20ac\""
    };
    private static final String TYPOS = "{}[],:\"\\0-e. ut\t";

    @Test
    void agreesWithJacksonOnValidAndDamagedRows() {
        Random random = new Random(7);
        JsonScanner scanner = scanner(POINTERS);
        int refused = 0;
        for (int i = 0; i < 20_000; i++) {
            StringBuilder row = new StringBuilder(randomValue(random, 0));
            if (i % 2 == 0) {
                int at = random.nextInt(row.length());
                row.replace(at, at + random.nextInt(2), String.valueOf(TYPOS.charAt(random.nextInt(TYPOS.length()))));
            }
            Span bytes = new Span().set(row.toString());
            JsonNode tree = parse(row.toString());
            if (tree.isMissingNode()) {
                refused++;
                assertThatThrownBy(() -> scanner.scan(bytes), "%s", row).isInstanceOf(FileException.class);
            } else {
                scanner.scan(bytes);
                assertSameValues(scanner, tree, row.toString());
            }
        }
        assertThat(refused).isBetween(2_000, 10_000);
    }

    @Test
    void aNameInAnotherCaseCountsOnlyWhereTheExactOneIsMissing() {
        JsonScanner scanner = scanner(List.of("id"));
        for (String row : List.of("{\"ID\":1}", "{\"ID\":2,\"id\":1}", "{\"id\":1,\"Id\":2}")) {
            scanner.scan(new Span().set(row));
            assertThat(scanner.value(0, new Span())).hasToString("1");
        }
    }

    @Test
    void nestingIsRefusedJustPastTheLimit() {
        JsonScanner scanner = scanner(List.of());
        scanner.scan(new Span().set("[".repeat(500) + "]".repeat(500)));

        assertThatThrownBy(() -> scanner.scan(new Span().set("[".repeat(501) + "]".repeat(501))))
                .hasMessageContaining("more than 500 levels");
    }

    private static void assertSameValues(JsonScanner scanner, JsonNode tree, String row) {
        for (int path = 0; path < POINTERS.size(); path++) {
            JsonNode expected = tree.at(POINTERS.get(path));
            assertThat(scanner.kind(path) == Kind.MISSING).as(row).isEqualTo(expected.isMissingNode());
            if (!expected.isMissingNode()) {
                String text = scanner.value(path, new Span()).toString();
                assertThat(scanner.kind(path) == Kind.STRING).as(row).isEqualTo(expected.isString());
                if (!expected.isString()) {
                    assertThat(parse(text)).as(row).isEqualTo(expected);
                } else if (expected.asString()
                        .codePoints()
                        .noneMatch(c -> Character.getType(c) == Character.SURROGATE)) {
                    assertThat(text).as(row).isEqualTo(expected.asString());
                }
            }
        }
    }

    private static JsonNode parse(String row) {
        try {
            return JsonMapper.shared().readTree(row);
        } catch (JacksonException e) {
            return JsonMapper.shared().missingNode();
        }
    }

    private static JsonScanner scanner(List<String> columns) {
        return new JsonScanner(columns.stream().map(JsonPath::of).toList(), new TextDecoder(() -> "here"));
    }

    private static String randomValue(Random random, int depth) {
        int kind = depth == 3 ? 3 : random.nextInt(depth == 0 ? 3 : 5);
        if (kind > 2) {
            return SCALARS[random.nextInt(SCALARS.length)];
        }
        StringJoiner container = kind < 2 ? new StringJoiner(", ", "{", "}") : new StringJoiner(",", "[ ", "]");
        for (int count = random.nextInt(4); count > 0; count--) {
            container.add((kind < 2 ? NAMES[random.nextInt(NAMES.length)] + ":" : "") + randomValue(random, depth + 1));
        }
        return container.toString();
    }
}
