package io.github.ovcsort.internal.group;

import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.key.KeySpec;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a user has asked of a sort by groups.
 *
 * @param order the order within a group, or null for that of arrival
 */
public record GroupSpec<T, K extends @Nullable Object>(
        Function<? super T, ? extends K> key, @Nullable KeySpec<? super T> order, SortConfig settings) {}
