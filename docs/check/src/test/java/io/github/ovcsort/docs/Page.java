package io.github.ovcsort.docs;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.commonmark.ext.heading.anchor.IdGenerator;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Text;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;

/** A Markdown file, parsed. */
record Page(Path file, Node document) {
    private static final Parser PARSER =
            Parser.builder().includeSourceSpans(IncludeSourceSpans.BLOCKS).build();

    /** A fenced block. Its {@code output} is the {@code text} block right after it, or empty if there is none. */
    record Block(String place, String language, String code, String output) {
        @Override
        public String toString() {
            return place;
        }
    }

    static Stream<Page> all() {
        return Repository.files(".md").map(Page::read);
    }

    static Page read(Path file) {
        return new Page(file, PARSER.parse(Repository.read(file)));
    }

    static Stream<Block> allBlocksIn(String... languages) {
        return all().flatMap(Page::blocks).filter(block -> List.of(languages).contains(block.language()));
    }

    Stream<Block> blocks() {
        return nodes(FencedCodeBlock.class)
                .map(block -> new Block(
                        this + ":" + (block.getSourceSpans().get(0).getLineIndex() + 1),
                        block.getInfo(),
                        block.getLiteral(),
                        block.getNext() instanceof FencedCodeBlock next
                                        && next.getInfo().equals("text")
                                ? next.getLiteral()
                                : ""));
    }

    Stream<String> links() {
        return nodes(Link.class).map(Link::getDestination);
    }

    /** What a link may have after its {@code #}. */
    List<String> anchors() {
        IdGenerator ids = IdGenerator.builder().build();
        return nodes(Heading.class).map(Page::textOf).map(ids::generateId).toList();
    }

    <N extends Node> Stream<N> nodes(Class<N> type) {
        return withDescendants(document).filter(type::isInstance).map(type::cast);
    }

    private static Stream<Node> withDescendants(Node node) {
        Stream<Node> children = Stream.iterate(node.getFirstChild(), child -> child != null, Node::getNext);
        return Stream.concat(Stream.of(node), children.flatMap(Page::withDescendants));
    }

    private static String textOf(Heading heading) {
        return withDescendants(heading)
                .map(node -> node instanceof Text text
                        ? text.getLiteral()
                        : node instanceof Code code ? code.getLiteral() : "")
                .reduce("", String::concat);
    }

    @Override
    public String toString() {
        return Repository.ROOT.relativize(file).toString();
    }
}
