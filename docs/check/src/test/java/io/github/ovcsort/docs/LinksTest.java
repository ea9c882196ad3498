package io.github.ovcsort.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class LinksTest {
    private static final Page README = Page.read(Repository.ROOT.resolve("README.md"));

    @Test
    void everyLinkWithinTheProjectLeadsToAFileAndItsHeading() {
        assertThat(Page.all()
                        .flatMap(page -> page.links()
                                .filter(link -> isBroken(page, link))
                                .map(link -> page + " links to " + link)))
                .isEmpty();
    }

    @Test
    void theReadmeLinksToEveryPageOfTheManual() {
        List<String> manual = Repository.files(".md")
                .filter(file -> file.startsWith(Repository.ROOT.resolve("docs")))
                .map(file -> "docs/" + file.getFileName())
                .toList();

        assertThat(README.links()).containsAll(manual);
    }

    @Test
    void aMissingFileOrHeadingIsCaught() {
        assertThat(isBroken(README, "docs/keys.md#key-types")).isFalse();
        assertThat(isBroken(README, "docs/keys.md#key-type")).isTrue();
        assertThat(isBroken(README, "docs/key.md")).isTrue();
    }

    private static boolean isBroken(Page page, String link) {
        URI uri = URI.create(link);
        if (uri.isAbsolute()) {
            return false;
        }
        Path target = uri.getPath().isEmpty() ? page.file() : page.file().resolveSibling(uri.getPath());
        return !Files.exists(target)
                || (uri.getFragment() != null && !Page.read(target).anchors().contains(uri.getFragment()));
    }
}
