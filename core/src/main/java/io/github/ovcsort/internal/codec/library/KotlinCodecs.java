package io.github.ovcsort.internal.codec.library;

import io.github.ovcsort.internal.codec.jdk.CollectionCodecs;
import io.github.ovcsort.internal.codec.jdk.MapCodecs;
import io.github.ovcsort.internal.codec.value.SimpleCodec;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import java.util.Collections;
import kotlin.Lazy;
import kotlin.LazyKt;
import kotlin.collections.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** What Kotlin's data classes hold beyond beans and the JDK's collections. */
final class KotlinCodecs implements CodecProvider {
    @Override
    public @Nullable ValueCodec codecFor(Class<?> type) {
        // An initializer is code, so it runs now, as it does when Kotlin serializes the property.
        if (Lazy.class.isAssignableFrom(type)) {
            return SimpleCodec.<Lazy<?>>holder(Lazy::getValue, LazyKt::lazyOf);
        }
        // The results of buildList, buildSet and buildMap are read-only, and no program can name their classes.
        return switch (type.getName()) {
            case "kotlin.collections.builders.ListBuilder", "kotlin.collections.builders.ListBuilder$BuilderSubList" ->
                CollectionCodecs.immutable(Collections::unmodifiableList);
            case "kotlin.collections.builders.SetBuilder" -> CollectionCodecs.view(Collections::unmodifiableSet);
            case "kotlin.collections.builders.MapBuilder" -> MapCodecs.view(Collections::unmodifiableMap);
            case "kotlin.collections.ArrayDeque" -> CollectionCodecs.plain(ArrayDeque::new);
            default -> null;
        };
    }
}
