package io.github.ovcsort.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import org.apache.spark.serializer.SerializerInstance;
import org.junit.jupiter.api.Test;
import scala.reflect.ClassTag;

class BlockSerializerTest {
    private final SerializerInstance serializer = new BlockSerializer().newInstance();

    @Test
    void dataThatEndsWithinAPairIsAnErrorAndNotTheEnd() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        serializer
                .serializeStream(out)
                .writeKey(7, ClassTag.apply(Integer.class))
                .writeValue(new byte[] {1, 2, 3}, ClassTag.apply(byte[].class));
        byte[] bytes = out.toByteArray();
        assertThat(pairsIn(bytes, 0)).isZero();
        assertThat(pairsIn(bytes, bytes.length)).isOne();
        for (int length = 1; length < bytes.length; length++) {
            int cut = length;
            assertThatIOException().isThrownBy(() -> pairsIn(bytes, cut)).withMessageContaining("cut short");
        }
    }

    private int pairsIn(byte[] bytes, int length) {
        return serializer
                .deserializeStream(new ByteArrayInputStream(bytes, 0, length))
                .asKeyValueIterator()
                .size();
    }
}
