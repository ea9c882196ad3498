package io.github.ovcsort.files.internal.group;

import io.github.ovcsort.files.internal.input.Inputs;
import io.github.ovcsort.files.internal.input.Request;
import io.github.ovcsort.files.internal.input.RowParser;
import io.github.ovcsort.files.internal.io.Cancellation;
import io.github.ovcsort.files.internal.io.Output;
import io.github.ovcsort.files.internal.output.RowWriter;
import io.github.ovcsort.files.internal.sort.SortCheckpoints;
import io.github.ovcsort.files.internal.sort.SortJobs;
import io.github.ovcsort.files.internal.sort.Sorting;
import io.github.ovcsort.internal.facade.Facades;
import io.github.ovcsort.internal.records.Rules;
import java.util.List;
import java.util.function.Supplier;

/** Carries out {@code group}, which is a sort whose records collapse. */
public final class Grouping {
    private Grouping() {}

    /** Returns the number of groups. */
    public static long write(
            Request request,
            boolean counts,
            List<Aggregate> aggregates,
            Supplier<Output> target,
            Cancellation cancelled) {
        try (Inputs inputs =
                        new Inputs(request, cancelled, opened -> new GroupForm(request, counts, aggregates, opened));
                Output output = target.get()) {
            RowParser first = inputs.openNext();
            long groups = 0;
            if (inputs.form() instanceof GroupForm form) {
                RowWriter writer = new RowWriter(inputs, output, form::top);
                Rules rules =
                        Rules.of(form.collapse(Facades.unwrap(request.options).recordLimit()), Rules.NO_LIMIT);
                new Sorting(inputs, SortCheckpoints.never(inputs)).run(first, request, rules, writer, cancelled);
                writer.start();
                groups = writer.rows;
            }
            SortJobs.publish(output, inputs);
            return groups;
        }
    }
}
