package io.github.ovcsort.bench.tables;

import io.github.ovcsort.bench.harness.Command;
import io.github.ovcsort.bench.harness.Contender;
import io.github.ovcsort.bench.harness.TrialFailure;
import io.github.ovcsort.bench.harness.Usage;
import io.github.ovcsort.bench.harness.Workspace;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sorting the orders by customer and then by total. Rows with equal keys may come in any order. */
public final class TableTask {
    /** It does not depend on the order of the rows. */
    private record Digest(long rows, long sumOfHashes) {}

    private final Workspace workspace;
    private final TableShape shape;
    private @Nullable Digest expected;

    public TableTask(Workspace workspace, TableShape shape) {
        this.workspace = workspace;
        this.shape = shape;
    }

    /** A contender that runs the command with two more arguments: the input file and the output file. */
    public Contender by(String name, Command command) {
        return new Contender(name, scratch -> {
            Path input = shape.file(workspace);
            Path output = scratch.directory().resolve("output." + shape.label());
            expected = expected != null ? expected : digestOf(input, row -> {});
            List<String> line = new ArrayList<>(command.in(scratch));
            line.add(input.toString());
            line.add(output.toString());
            Usage usage = scratch.run(line);
            if (!Files.exists(output) || !digestOf(output, new OrderCheck()).equals(expected)) {
                throw new TrialFailure("the output is missing or has the wrong rows");
            }
            return usage;
        });
    }

    private Digest digestOf(Path file, Consumer<String> visitor) throws IOException {
        try (BufferedReader lines = Files.newBufferedReader(file)) {
            if (!shape.header.isEmpty() && !shape.header.strip().equals(lines.readLine())) {
                throw new TrialFailure("the header is not on top");
            }
            long rows = 0;
            long sum = 0;
            for (String row; (row = lines.readLine()) != null; rows++) {
                visitor.accept(row);
                long hash = row.hashCode() * 0x9E3779B97F4A7C15L;
                sum += hash ^ (hash >>> 29);
            }
            return new Digest(rows, sum);
        }
    }

    private final class OrderCheck implements Consumer<String> {
        private String lastCustomer = "";
        private double lastTotal;

        @Override
        public void accept(String row) {
            String customer = shape.customerOf(row);
            double total = shape.totalOf(row);
            int order = customer.compareTo(lastCustomer);
            if (order < 0 || (order == 0 && total < lastTotal)) {
                throw new TrialFailure("the output is out of order");
            }
            lastCustomer = customer;
            lastTotal = total;
        }
    }
}
