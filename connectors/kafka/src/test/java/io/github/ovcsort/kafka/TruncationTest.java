package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Cluster.BROKER;
import static io.github.ovcsort.kafka.Topic.manifestOf;
import static io.github.ovcsort.kafka.Topic.values;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.kafka.error.TopicException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Logs lose their last records while the broker is down, as to an unclean election, and then grow again. */
@Timeout(120)
class TruncationTest {
    private static final Map<Topic, Long> BYTES_KEPT = new HashMap<>();

    @TempDir
    static Path directory;

    private static Topic longer;
    private static Topic asLong;
    private static Topic resumed;
    private static Topic intact;
    private static ExportManifest ofLonger;
    private static ExportManifest emptyAfterLonger;
    private static ExportManifest ofAsLong;
    private static ExportManifest ofIntact;

    @BeforeAll
    static void exportAndCut() throws IOException {
        longer = losingTwo();
        ofLonger = manifestOf(longer.snapshot());
        emptyAfterLonger = manifestOf(longer.snapshot().after(ofLonger));
        asLong = losingTwo();
        ofAsLong = manifestOf(asLong.snapshot());
        intact = Topic.create(1).addValues("a");
        ofIntact = manifestOf(intact.snapshot());
        resumed = losingTwo();
        assertThatThrownBy(() -> resumable()
                        .onRead((done, total) -> assertThat(done).isZero())
                        .writeTo(directory.resolve("out")))
                .isInstanceOf(AssertionError.class);

        BROKER.stop();
        try {
            for (Map.Entry<Topic, Long> kept : BYTES_KEPT.entrySet()) {
                cut(segmentOf(kept.getKey()), kept.getValue());
            }
        } finally {
            BROKER.resume();
        }

        longer.addValues("new1", "new2", "new3");
        asLong.addValues("new1", "new2");
        resumed.addValues("new1", "new2", "new3");
        intact.addValues("b");
    }

    private static Topic losingTwo() throws IOException {
        Topic topic = Topic.create(1).addValues("a");
        BYTES_KEPT.put(topic, Files.size(segmentOf(topic)));
        return topic.addValues("lost1", "lost2");
    }

    private static Path segmentOf(Topic topic) {
        return BROKER.logOf(topic.name(), 0).resolve("0".repeat(20) + ".log");
    }

    /** The broker makes the indexes and the producers' state anew. */
    private static void cut(Path segment, long bytes) throws IOException {
        try (FileChannel log = FileChannel.open(segment, WRITE);
                DirectoryStream<Path> derived = Files.newDirectoryStream(segment.getParent(), "*{index,snapshot}")) {
            log.truncate(bytes);
            for (Path file : derived) {
                Files.delete(file);
            }
        }
    }

    private static TopicExport resumable() {
        return resumed.export().resumeIn(directory.resolve("work")).onNotice(notice -> {});
    }

    @Test
    void anIncrementStopsThoughTheLogIsLongerThanBefore() {
        assertThat(values(longer.export())).containsExactly("a", "new1", "new2", "new3");
        assertIsCut(longer.snapshot().after(ofLonger));
    }

    @Test
    void anIncrementWithoutRecordsPassesTheEpochOn() {
        assertThat(emptyAfterLonger.count()).isZero();
        assertIsCut(longer.snapshot().after(emptyAfterLonger));
    }

    @Test
    void anIncrementStopsThoughItHasNothingToRead() {
        assertThat(asLong.lastStableOffset(0)).isEqualTo(3);
        assertIsCut(asLong.snapshot().after(ofAsLong));
    }

    @Test
    void aCheckpointIsRefused() {
        assertThatThrownBy(() -> resumable().writeTo(directory.resolve("out")))
                .isInstanceOf(TopicException.class)
                .hasMessageContainingAll("cut back", "delete ovc-sort.checkpoint");
    }

    @Test
    void aNewLeaderThatHasLostNothingGoesUnnoticed() {
        ExportManifest second = manifestOf(intact.snapshot().after(ofIntact));

        assertThat(second.count()).isOne();
        assertThat(ofIntact.toJson()).contains("\"leaderEpoch\": 0");
        assertThat(second.toJson()).containsPattern("\"leaderEpoch\": [1-9]");
        assertThat(manifestOf(intact.snapshot().after(second)).count()).isZero();
    }

    private static void assertIsCut(TopicSnapshot increment) {
        assertThatThrownBy(() -> manifestOf(increment))
                .isInstanceOf(TopicException.class)
                .hasMessageContainingAll("partition 0, offset 3", "cut back", "new chain");
    }
}
