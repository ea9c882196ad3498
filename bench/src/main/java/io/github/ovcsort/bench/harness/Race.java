package io.github.ovcsort.bench.harness;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Contenders that work on the same input of {@code records} records. One race gives one table.
 *
 * @param repeats multiplies the rounds, for work so short that a few timings give no stable median
 */
public record Race(String suite, String shape, int records, List<Contender> contenders, int repeats) {
    public Race(String suite, String shape, int records, List<Contender> contenders) {
        this(suite, shape, records, contenders, 1);
    }

    public List<String> contenderNames() {
        return contenders.stream().map(Contender::name).toList();
    }

    /** Adds {@code released-NAME} for each of our contenders. */
    public Race withReleased() {
        Stream<Contender> earlier = contenders.stream()
                .filter(each -> each.name().startsWith("ovc"))
                .map(each -> new Contender(
                        "released-" + each.name(), scratch -> each.trial().run(scratch.useRelease())));
        return new Race(
                suite,
                shape,
                records,
                Stream.concat(contenders.stream(), earlier).toList(),
                repeats);
    }

    public Race only(Set<String> names) {
        List<Contender> chosen =
                contenders.stream().filter(each -> names.contains(each.name())).toList();
        return new Race(suite, shape, records, chosen, repeats);
    }
}
