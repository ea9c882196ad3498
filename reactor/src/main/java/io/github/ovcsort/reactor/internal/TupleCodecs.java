package io.github.ovcsort.reactor.internal;

import io.github.ovcsort.internal.codec.library.CodecProvider;
import io.github.ovcsort.internal.codec.value.Refusal;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import io.github.ovcsort.internal.codec.value.ValueReader;
import io.github.ovcsort.internal.codec.value.ValueWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.util.function.Tuple2;
import reactor.util.function.Tuple3;
import reactor.util.function.Tuple4;
import reactor.util.function.Tuple5;
import reactor.util.function.Tuple6;
import reactor.util.function.Tuple7;
import reactor.util.function.Tuple8;
import reactor.util.function.Tuples;

/** Adds Reactor's tuples to the built-in codec, through their public methods so that no package need be open. */
public final class TupleCodecs implements CodecProvider {
    private static final List<String> FIELDS = List.of("t1", "t2", "t3", "t4", "t5", "t6", "t7", "t8");

    @Override
    public @Nullable ValueCodec codecFor(Class<?> type) {
        if (!Tuple2.class.isAssignableFrom(type)) {
            return null;
        }
        int beyondTwo = List.<Class<?>>of(
                        Tuple2.class,
                        Tuple3.class,
                        Tuple4.class,
                        Tuple5.class,
                        Tuple6.class,
                        Tuple7.class,
                        Tuple8.class)
                .indexOf(type);
        if (beyondTwo < 0) {
            throw Refusal.ofSubclass(type, Tuple2.class);
        }
        return new TupleCodec(2 + beyondTwo);
    }

    private record TupleCodec(int size) implements ValueCodec {
        @Override
        public void write(Object value, ValueWriter out) {
            for (int i = 0; i < size; i++) {
                out.writeField(FIELDS.get(i), ((Tuple2<?, ?>) value).get(i));
            }
        }

        @Override
        public Object read(ValueReader in) {
            Object[] items = new Object[size];
            for (int i = 0; i < size; i++) {
                items[i] = in.read();
            }
            return Tuples.fromArray(items);
        }

        @Override
        public boolean isMutable() {
            return false;
        }
    }
}
