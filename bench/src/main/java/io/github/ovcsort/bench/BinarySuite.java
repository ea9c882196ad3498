package io.github.ovcsort.bench;

import io.github.ovcsort.bench.binary.BinarySort;
import io.github.ovcsort.bench.binary.RecordForm;
import io.github.ovcsort.bench.harness.Contender;
import io.github.ovcsort.bench.harness.Race;
import io.github.ovcsort.bench.harness.Workspace;
import io.github.ovcsort.bench.lines.LineTask;
import io.github.ovcsort.bench.peers.GnuSort;
import java.util.List;

/** Records of 100 bytes by a binary key of ten, beside GNU sort on their text form. */
final class BinarySuite implements Suite {
    @Override
    public List<Race> races(Workspace workspace) {
        LineTask binary = LineTask.sort(workspace, RecordForm.BINARY);
        List<Contender> contenders = List.of(
                binary.by("ovc", BinarySort.FLUX.command()),
                binary.by("ovc-stream", BinarySort.STREAM.command()),
                LineTask.sort(workspace, RecordForm.TEXT).by("gnu-sort", GnuSort.command()));
        return List.of(new Race("binary", "sort-benchmark", workspace.records(), contenders));
    }
}
