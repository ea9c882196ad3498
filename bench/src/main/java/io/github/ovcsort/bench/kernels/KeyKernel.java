package io.github.ovcsort.bench.kernels;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.ovcsort.SortKey;
import io.github.ovcsort.bench.lines.LineShape;
import io.github.ovcsort.bench.records.Order;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.facade.Facades;
import io.github.ovcsort.internal.key.KeyEncoder;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;

/** Writing an element's key as bytes. */
public class KeyKernel extends Kernel {
    private final List<String> lines = Stream.of(LineShape.RANDOM.lines(RECORDS))
            .map(line -> new String(line, 0, line.length - 1, US_ASCII))
            .toList();
    private final List<Order> orders =
            IntStream.range(0, RECORDS).mapToObj(Order::numbered).toList();
    private final KeyEncoder<String> lineKeys =
            Facades.unwrap(SortKey.<String>asc(line -> line)).newEncoder();
    private final KeyEncoder<Order> orderKeys = Facades.unwrap(Order.KEY).newEncoder();
    private final ByteSink sink = new ByteSink();

    @Benchmark
    public int line() {
        return encode(lines, lineKeys);
    }

    @Benchmark
    public int threeColumns() {
        return encode(orders, orderKeys);
    }

    private <T> int encode(List<T> elements, KeyEncoder<T> keys) {
        int bytes = 0;
        for (T element : elements) {
            sink.setSize(0);
            keys.encode(element, sink);
            bytes += sink.size();
        }
        return bytes;
    }
}
