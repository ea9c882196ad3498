package io.github.ovcsort.reactor.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.util.Properties;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Measures a sort's memory as the JVM sees it, and not by the sort's own accounts. */
@Tag("slow")
class TrueBudgetTest {
    private static final int KIB = 1024;

    /**
     * The most that heap and direct memory together may exceed the budget by. Half of it is the direct buffer that the
     * sort borrows for I/O.
     */
    private static final int CONSTANT = 256 * KIB;

    @ParameterizedTest
    @CsvSource({
        "EIGHT_BYTES, 256, 4",
        "EIGHT_BYTES, 8192, 3",
        "EIGHT_BYTES, 8192, 30",
        "AT_THE_LIMIT, 256, 10",
        "AT_THE_LIMIT, 8192, 3",
        "AT_THE_LIMIT, 8192, 30",
        "COMPARATOR, 256, 10",
        "COMPARATOR, 8192, 3",
        "DISTINCT, 8192, 4",
        "DISTINCT, 8192, 40",
        "COMPRESSED_AND_ENCRYPTED, 256, 300",
        "COMPRESSED_AND_ENCRYPTED, 65536, 3"
    })
    void retainedMemoryStaysWithinTheBudgetAndAConstant(MeasuredSort.Shape shape, int budgetKib, int inputInBudgets)
            throws Exception {
        int budget = budgetKib * KIB;
        Properties measured = new Properties();
        measured.load(new StringReader(ChildJvm.run(
                "-Xms512m -Xmx512m -XX:+UseSerialGC -XX:MarkSweepDeadRatio=0",
                MeasuredSort.class,
                shape,
                budget,
                inputInBudgets)));
        Function<String, Long> figure = name -> Long.valueOf(measured.getProperty(name));

        assertThat(figure.apply("runs")).isPositive();
        assertThat(figure.apply("heap")).as("a sample saw the sort full").isGreaterThan(budget / 3);
        assertThat(figure.apply("heap") + figure.apply("direct")).isLessThanOrEqualTo(budget + CONSTANT);
        assertThat(figure.apply("left")).as("heap still alive after the sort").isLessThan(64 * KIB);
    }
}
