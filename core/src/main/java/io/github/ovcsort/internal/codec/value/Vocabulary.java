package io.github.ovcsort.internal.codec.value;

import java.util.List;

/**
 * What a codec's bytes refer to by number, and so what another JVM needs to decode them.
 *
 * @param shared the objects that have no bytes, such as comparators
 */
public record Vocabulary(List<Class<?>> classes, List<Object> shared) {}
