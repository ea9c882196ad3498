package io.github.ovcsort.bench.lines;

import io.github.ovcsort.bench.harness.Command;
import io.github.ovcsort.bench.harness.Contender;
import io.github.ovcsort.bench.harness.Usage;
import io.github.ovcsort.bench.harness.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Work on a file of lines that has one right output, whoever does it. */
public final class LineTask {
    private interface Solver {
        Answer answerFor(Path input) throws IOException;
    }

    private final Workspace workspace;
    private final Input shape;
    private final Solver solver;
    private @Nullable Answer answer;

    private LineTask(Workspace workspace, Input shape, Solver solver) {
        this.workspace = workspace;
        this.shape = shape;
        this.solver = solver;
    }

    public static LineTask sort(Workspace workspace, Input shape) {
        return new LineTask(workspace, shape, Answer::allOf);
    }

    public static LineTask distinct(Workspace workspace, Input shape) {
        return new LineTask(workspace, shape, Answer::distinctOf);
    }

    /** A contender that runs the command with two more arguments: the input file and the output file. */
    public Contender by(String name, Command command) {
        return new Contender(name, scratch -> {
            Path input = shape.file(workspace);
            Path output = scratch.directory().resolve("output.txt");
            // Working out the answer first also brings the input into the page cache.
            Answer expected = answerFor(input);
            List<String> arguments = new ArrayList<>(command.in(scratch));
            arguments.addAll(List.of(input.toString(), output.toString()));
            Usage usage = scratch.run(arguments);
            expected.check(output);
            return usage;
        });
    }

    private Answer answerFor(Path input) throws IOException {
        if (answer == null) {
            answer = solver.answerFor(input);
        }
        return answer;
    }
}
