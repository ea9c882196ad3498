package io.github.ovcsort.cli;

import io.github.ovcsort.cli.Flags.Flag;
import io.github.ovcsort.files.FileSort;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The ordering flags of POSIX and GNU sort. */
final class OrderFlags {
    private static final List<String> WORDS =
            List.of("general-numeric", "human-numeric", "month", "numeric", "version");
    private static final String LETTERS_OF_WORDS = "ghMnV";

    private final Map<Character, Flag<Boolean>> letters = new LinkedHashMap<>();
    private final Flag<List<String>> words;
    private final Flag<Boolean> stable;

    OrderFlags(Flags flags) {
        declare(flags, "-n", "--numeric-sort", "By the number at the start of a key.");
        declare(flags, "-g", "--general-numeric-sort", "As -n, with exponents, inf and nan.");
        declare(flags, "-h", "--human-numeric-sort", "By sizes such as 2K and 1G.");
        declare(flags, "-M", "--month-sort", "By the months JAN to DEC.");
        declare(flags, "-V", "--version-sort", "By the numbers within text.");
        words = flags.words(WORDS, "One of those five, by its long name without -sort.", "--sort");
        declare(flags, "-r", "--reverse", "In the opposite order.");
        declare(flags, "-f", "--ignore-case", "Small letters count as capitals.");
        declare(flags, "-b", "--ignore-leading-blanks", "Skip the blanks at the start of a key.");
        declare(flags, "-d", "--dictionary-order", "Only letters, digits and blanks count.");
        declare(flags, "-i", "--ignore-nonprinting", "Only printable characters count.");
        stable = flags.toggle("Lines with equal keys keep their order.", "-s", "--stable");
    }

    private void declare(Flags flags, String letter, String name, String description) {
        letters.put(letter.charAt(1), flags.toggle(description, letter, name));
    }

    FileSort applyTo(FileSort sort) {
        StringBuilder given = new StringBuilder();
        for (Map.Entry<Character, Flag<Boolean>> letter : letters.entrySet()) {
            if (letter.getValue().isOn()) {
                given.append(letter.getKey());
            }
        }
        for (String start : words.or(List.of())) {
            String word = WORDS.stream()
                    .filter(known -> !start.isEmpty() && known.startsWith(start))
                    .findFirst()
                    .orElse(start);
            if (!WORDS.contains(word)) {
                throw Flags.badValue(
                        "--sort",
                        word,
                        word.equals("random")
                                ? "That is an order of GNU sort that ovc-sort lacks. Use shuf."
                                : "Give one of " + String.join(", ", WORDS) + ".");
            }
            given.append(LETTERS_OF_WORDS.charAt(WORDS.indexOf(word)));
        }
        sort = sort.order(given.toString());
        return stable.isOn() ? sort.stable() : sort;
    }
}
