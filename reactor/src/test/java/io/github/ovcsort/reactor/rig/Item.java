package io.github.ovcsort.reactor.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.ovcsort.Codec;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** An element that follows from its number alone, so a result of any size can be checked as it passes. */
public record Item(int key, int number, String text) {
    /** The order that a stable sort by key gives. */
    public static final Comparator<Item> STABLE_ORDER =
            Comparator.comparingInt(Item::key).thenComparingInt(Item::number);

    /** Its key is random, and among few enough for many to be equal. */
    public static Item of(int number, int textLength) {
        int key = new SplittableRandom(number).nextInt(50_000);
        return new Item(key, number, String.valueOf((char) ('a' + number % 26)).repeat(textLength));
    }

    /** A codec that shows each item to {@code encoded} and {@code decoded}. */
    public static Codec<Item> codec(Consumer<Item> encoded, Consumer<Item> decoded) {
        return Codec.of(
                item -> {
                    encoded.accept(item);
                    byte[] text = item.text.getBytes(ISO_8859_1);
                    return ByteBuffer.allocate(8 + text.length)
                            .putInt(item.key)
                            .putInt(item.number)
                            .put(text)
                            .array();
                },
                bytes -> {
                    ByteBuffer buffer = ByteBuffer.wrap(bytes);
                    Item item = new Item(
                            buffer.getInt(), buffer.getInt(), new String(bytes, 8, bytes.length - 8, ISO_8859_1));
                    decoded.accept(item);
                    return item;
                });
    }

    @Override
    public String toString() {
        return key + "#" + number;
    }
}
