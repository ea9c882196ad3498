package io.github.ovcsort.bench;

import io.github.ovcsort.bench.harness.Command;
import io.github.ovcsort.bench.harness.Contender;
import io.github.ovcsort.bench.harness.Jvm;
import io.github.ovcsort.bench.harness.Race;
import io.github.ovcsort.bench.harness.Workspace;
import io.github.ovcsort.bench.lines.LineShape;
import io.github.ovcsort.bench.lines.LineTask;
import io.github.ovcsort.bench.scaling.SerialShare;
import io.github.ovcsort.bench.scaling.SleepingSort;
import io.github.ovcsort.bench.tables.TableShape;
import io.github.ovcsort.bench.tables.TableTask;
import java.util.ArrayList;
import java.util.List;

/**
 * What more cores would give: eight tasks against one with a stage that sleeps, and the command's serial share.
 *
 * <p>This suite shows on two cores what more cores would give. In five shapes, 250,000 immutable records of 400 bytes
 * go through the operator at 32 MiB, with a codec of their own, while one stage sleeps where it would compute.
 * {@code ovc-8-tasks} and {@code one-task} differ only in {@code parallelism}. One sort without sleeps warms the JVM
 * up, off the clock. A sort that does not spill has failed. The real work still shares the machine's cores, which
 * lowers the ratio.
 *
 * <p>Shapes:
 *
 * <ul>
 *   <li>{@code encoder}, {@code decoder}: 1 ms in every 32 of its calls of that function.
 *   <li>{@code comparator}: 1 ms in every 512 of its calls of the comparator, which is the whole key.
 *   <li>{@code comparator-4kb}: The same in every 64, with a tenth of the elements at ten times the size.
 *   <li>{@code storage}: 5 ms before each read and each write of the spill file.
 * </ul>
 *
 * <p>The shapes {@code serial-lines}, {@code serial-csv} and {@code serial-jsonl} run the command on the inputs of the
 * {@code lines} and {@code tables} suites, at 64 MiB with the launcher's collector, under the flight recorder. Their
 * columns are shares of the process's CPU time from the start of {@code main}, without that of the JIT compiler.
 *
 * <p>Columns:
 *
 * <ul>
 *   <li>Main thread, Collector: Those threads' CPU time, from {@code /proc}.
 *   <li>Under the lock, Cutting and admitting, Feeding and emitting: The other threads' CPU time, divided as their
 *       stacks are, in samples of Java and native code taken every 5 ms. The frames that count are
 *       {@code Dispatcher.take} and {@code handIn}, any of {@code Cutter}, and {@code Dispatcher.Call.run}.
 *   <li>Serial: The sum <i>s</i> of those five. Most of them can overlap each other, so this errs on the high side.
 *   <li>Projected speed-up: Amdahl's law, 1 / (<i>s</i> + (1 − <i>s</i>) / cores), against one core. It is a
 *       projection, not a measurement, and knows no limit of memory bandwidth or of the disk.
 * </ul>
 */
final class ScalingSuite implements Suite {
    @Override
    public List<Race> races(Workspace workspace) {
        List<Race> races = new ArrayList<>();
        Jvm jvm = Jvm.withHeap("256m");
        for (SleepingSort sort : SleepingSort.values()) {
            int elements = sort.elements(Math.max(SleepingSort.MIN_ELEMENTS, workspace.records() / 40));
            List<Contender> contenders = List.of(
                    Contender.selfTimed("ovc-8-tasks", jvm.command(SleepingSort.class, sort, 8, elements)),
                    Contender.selfTimed("one-task", jvm.command(SleepingSort.class, sort, 1, elements)));
            races.add(new Race("scaling", sort.label(), elements, contenders));
        }
        races.add(serial(
                "lines", workspace, LineTask.sort(workspace, LineShape.RANDOM).by("command", SerialShare.command())));
        Command byColumns = SerialShare.command(TablesSuite.keys());
        for (TableShape shape : TableShape.values()) {
            races.add(serial(
                    shape.label(), workspace, TableTask.of(workspace, shape).by("command", byColumns)));
        }
        return races;
    }

    private static Race serial(String format, Workspace workspace, Contender profiled) {
        return new Race("scaling", "serial-" + format, workspace.records(), List.of(SerialShare.of(profiled)));
    }
}
