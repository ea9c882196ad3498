package io.github.ovcsort.spark;

import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.ShuffledRDD;
import scala.reflect.ClassTag;

/** Spark's shuffle, for blocks that carry the number of their range. */
final class BlockShuffle {
    private BlockShuffle() {}

    /** An {@code Integer} is its own hash, so each block reaches the partition of that number. */
    static JavaRDD<byte[]> deliver(JavaPairRDD<Integer, byte[]> blocks, int ranges) {
        ClassTag<Integer> range = ClassTag.apply(Integer.class);
        ClassTag<byte[]> block = ClassTag.apply(byte[].class);
        ShuffledRDD<Integer, byte[], byte[]> shuffled =
                new ShuffledRDD<>(blocks.rdd(), new HashPartitioner(ranges), range, block, block);
        return JavaPairRDD.fromRDD(shuffled.setSerializer(new BlockSerializer()), range, block)
                .values();
    }
}
