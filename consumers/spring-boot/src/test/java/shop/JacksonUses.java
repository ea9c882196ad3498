package shop;

import static shop.Check.check;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.files.Csv;
import io.github.ovcsort.files.JsonLines;
import io.github.ovcsort.kafka.ExportManifest;
import io.github.ovcsort.reactor.OvcSort;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** The calls that use Jackson 3, beside whichever annotations Boot has chosen. */
final class JacksonUses {
    private static final List<Item> ITEMS = List.of(new Item(1, "one"), new Item(2, "two"));

    public record Item(int id, String note) {}

    private JacksonUses() {}

    static void sortsNodes() {
        List<JsonNode> sorted = Flux.just(node(2), node(1))
                .transform(OvcSort.by(node -> node.get("id").intValue()))
                .collectList()
                .block();
        check(List.of(node(1), node(2)).equals(sorted), "The nodes came out wrong");
    }

    static void bindsFiles(Path work) {
        Path csv = work.resolve("orders.csv");
        Path jsonl = work.resolve("orders.jsonl");
        Csv.write(Flux.fromIterable(ITEMS), csv).block();
        JsonLines.write(Csv.read(csv, Item.class), jsonl).block();
        check(ITEMS.equals(JsonLines.read(jsonl, Item.class).collectList().block()), "The files came back wrong");
    }

    static void isToldWhatToSet(Path work) throws IOException {
        Path csv = Files.writeString(work.resolve("orders.csv"), "id,note\n1,one\n");
        Path jsonl = Files.writeString(work.resolve("orders.jsonl"), "{\"id\":1,\"note\":\"one\"}\n");
        namesTheProperty(() -> Csv.read(csv, Item.class));
        namesTheProperty(() -> Csv.write(Flux.fromIterable(ITEMS), csv));
        namesTheProperty(() -> JsonLines.read(jsonl, Item.class));
        namesTheProperty(() -> JsonLines.write(Flux.fromIterable(ITEMS), jsonl));
        try {
            check(false, "Orders were taken for " + ExportManifest.read(jsonl));
        } catch (SortException e) {
            check(e.getMessage().contains("is not the manifest"), "Reading a manifest needs a mapper: " + e);
        }
    }

    private static void namesTheProperty(Supplier<Publisher<?>> call) {
        try {
            Flux.from(call.get()).blockLast();
        } catch (SortException e) {
            check(e.getMessage().contains("jackson-bom.version"), "No property is named in: " + e.getMessage());
            return;
        }
        throw new AssertionError("The call worked, so the annotations are not the old ones");
    }

    private static JsonNode node(int id) {
        return JsonNodeFactory.instance.objectNode().put("id", id);
    }
}
