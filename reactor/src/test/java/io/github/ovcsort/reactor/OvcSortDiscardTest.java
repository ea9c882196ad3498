package io.github.ovcsort.reactor;

import static io.github.ovcsort.reactor.rig.Waiting.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

class OvcSortDiscardTest {
    @Test
    void aDuplicateThatIsItsOwnKeyCountsAsEncodedAndAnyOtherIsDiscarded() {
        List<String> discarded = new CopyOnWriteArrayList<>();

        // Text without capitals is its own lower case, as the same instance.
        List<String> sorted = Flux.just("b", "a", "b", "B", "a")
                .transform(OvcSort.<String>by(text -> text.toLowerCase(Locale.ROOT))
                        .distinct())
                .doOnDiscard(String.class, discarded::add)
                .collectList()
                .block(PATIENCE);

        assertThat(sorted).containsExactly("a", "b");
        assertThat(discarded).containsExactly("B");
    }
}
