package io.github.ovcsort.internal.codec.value;

import java.util.List;

/**
 * What a codec's bytes refer to by number, and so what another JVM needs to decode them.
 *
 * @param shared the objects that have no bytes, such as comparators
 * @param heapPerByte the most heap that a byte of them turns into
 */
public record Vocabulary(List<Class<?>> classes, List<Object> shared, int heapPerByte) {}
