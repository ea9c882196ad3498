package io.github.ovcsort.docs;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.docs.Page.Block;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.commonmark.node.IndentedCodeBlock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class JavaBlocksTest {
    @TempDir
    Path directory;

    static Stream<Block> blocks() {
        return Page.allBlocksIn("java");
    }

    static Stream<Block> blocksWithOutput() {
        return blocks().filter(block -> !block.output().isEmpty());
    }

    @ParameterizedTest
    @MethodSource("blocks")
    void aBlockCompilesOrQuotesTheSource(Block block) throws IOException {
        List<String> problems = new Snippet(block.code(), directory).compile();

        assertThat(problems.isEmpty() || isInTheSource(block.code()))
                .withFailMessage(
                        "%s neither compiles nor quotes a source file. Mend it, or add what it takes for granted to"
                                + " Given.java.%n%s",
                        block, String.join("\n", problems))
                .isTrue();
    }

    @ParameterizedTest
    @MethodSource("blocksWithOutput")
    void aBlockPrintsTheTextThatFollowsIt(Block block) throws Exception {
        Snippet snippet = new Snippet(block.code(), directory);

        assertThat(snippet.compile()).as(block.place()).isEmpty();
        assertThat(snippet.run()).as(block.place()).isEqualToNormalizingNewlines(block.output());
    }

    @Test
    void noJavaEscapesByLackingItsLabel() {
        assertThat(Page.all().flatMap(Page::blocks))
                .filteredOn(block -> !block.language().equals("java"))
                .as("Blocks that look like Java, but do not start with ```java")
                .noneMatch(block -> block.code().contains(");\n"));
        assertThat(Page.all())
                .as("Pages whose code is indented, not fenced")
                .noneMatch(page -> page.nodes(IndentedCodeBlock.class).findAny().isPresent());
    }

    @Test
    void aMisspeltCallIsCaught() throws IOException {
        String code = "orders.transform(OvcSort.by(Order::id).limited(10));";

        assertThat(new Snippet(code, directory).compile())
                .singleElement()
                .asString()
                .contains("limited");
        assertThat(isInTheSource(code)).isFalse();
    }

    private static boolean isInTheSource(String code) {
        String quoted = withoutCommentsOrSpaces(code);
        return Repository.files(".java")
                .filter(file -> file.toUri().getPath().contains("/src/main/"))
                .anyMatch(file -> withoutCommentsOrSpaces(Repository.read(file)).contains(quoted));
    }

    /** Whole lines of comment are left out, since nothing compiles the code in them. */
    private static String withoutCommentsOrSpaces(String code) {
        return code.lines()
                .filter(line -> !line.matches("\\s*(//|/?\\*).*"))
                .collect(joining())
                .replaceAll("\\s", "");
    }
}
