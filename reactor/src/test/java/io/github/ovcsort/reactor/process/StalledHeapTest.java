package io.github.ovcsort.reactor.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.internal.codec.Family;
import java.io.StringReader;
import java.util.Properties;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Measures what operators hold of each family of built-in codecs as the JVM sees it, and not by their own accounts. */
@Tag("slow")
class StalledHeapTest {
    private static final String EXACT = " -XX:+UseSerialGC -XX:MarkSweepDeadRatio=0";

    /** What the manual allows beyond the budget. */
    private static final int ALLOWANCE = 256 << 10;

    private static Properties run(String heap, Object... arguments) throws Exception {
        Properties measured = new Properties();
        measured.load(new StringReader(ChildJvm.run(heap + EXACT, StalledOperator.class, arguments)));
        return measured;
    }

    @ParameterizedTest
    @EnumSource
    void theLiveHeapStaysWithinTheBudgetAndTheAllowance(StalledOperator.Operator operator) throws Exception {
        Properties measured = run("-Xmx256m", operator);

        assertThat(Family.values()).allSatisfy(family -> {
            String[] figures = measured.getProperty(family.name()).split(" ", 2);
            assertThat(Long.parseLong(figures[0]))
                    .as("heap of %s", family)
                    .isBetween(StalledOperator.BUDGET / 16L, (long) StalledOperator.BUDGET + ALLOWANCE);
            assertThat(Long.parseLong(figures[1]))
                    .as("spilled bytes of %s", family)
                    .isPositive();
        });
    }

    @Test
    void fourStalledSortsOfJsonFitASmallHeap() throws Exception {
        assertThat(Long.parseLong(run("-Xmx128m").getProperty("heap"))).isLessThan(80L << 20);
    }
}
