package io.github.ovcsort.cli;

import io.github.ovcsort.internal.bytes.Texts;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The places where GNU sort's way of writing flags differs from the parser's, and the flags that it has and we lack. */
final class GnuSpelling {
    /** The long flags of GNU sort. A start that is enough for it keeps its meaning beside our other flags. */
    private static final List<String> OF_GNU_SORT =
            List.of(("--batch-size --buffer-size --check --compress-program --debug --dictionary-order"
                            + " --field-separator --files0-from --general-numeric-sort --help --human-numeric-sort --ignore-case"
                            + " --ignore-leading-blanks --ignore-nonprinting --key --merge --month-sort --numeric-sort --output --parallel"
                            + " --random-sort --random-source --reverse --sort --stable --temporary-directory --unique --version"
                            + " --version-sort --zero-terminated")
                    .split(" ", -1));

    private GnuSpelling() {}

    static String[] translate(List<String> arguments, Flags flags) {
        List<String> translated = new ArrayList<>();
        boolean flagsEnded = false;
        boolean isValue = false;
        for (String given : arguments) {
            flagsEnded |= given.equals("--");
            String argument = flagsEnded || isValue || !given.startsWith("--") ? given : inFull(given, flags);
            isValue = !isValue && awaitsValue(argument, flags);
            if (flagsEnded || !argument.startsWith("-")) {
                translated.add(argument);
            } else if (isCheck(argument, "quiet") || isCheck(argument, "silent")) {
                translated.add("-C");
            } else if (isCheck(argument, "diagnose-first")) {
                translated.add("-c");
            } else if (endsInFragileSeparator(argument)) {
                translated.add(argument.substring(0, argument.length() - 1));
                translated.add(argument.substring(argument.length() - 1));
            } else {
                translated.add(argument);
            }
        }
        return translated.toArray(new String[0]);
    }

    /** Spells out a long flag of which only the start is given. One that is unknown is left for the parser to refuse. */
    private static String inFull(String argument, Flags flags) {
        String start = argument.split("=", 2)[0];
        if (flags.names().contains(start) || OF_GNU_SORT.contains(start)) {
            return argument;
        }
        List<String> fitting = flags.names().stream()
                .filter(name -> name.startsWith(start))
                .sorted()
                .toList();
        List<String> inGnu =
                OF_GNU_SORT.stream().filter(name -> name.startsWith(start)).toList();
        if (inGnu.size() == 1 && fitting.containsAll(inGnu)) {
            fitting = inGnu;
        }
        if (fitting.size() > 1) {
            throw new IllegalArgumentException(
                    Texts.quote(start) + " may be " + String.join(" or ", fitting) + ". Write more of it.");
        }
        return fitting.isEmpty() ? argument : fitting.get(0) + argument.substring(start.length());
    }

    /** Whether the next argument is this flag's value. Of several short flags, the first that takes one takes the rest. */
    private static boolean awaitsValue(String argument, Flags flags) {
        if (argument.startsWith("--")) {
            return flags.takesValue(argument);
        }
        int at = 1;
        while (at < argument.length() && !flags.takesValue("-" + argument.charAt(at))) {
            at++;
        }
        return argument.startsWith("-") && at == argument.length() - 1;
    }

    private static boolean isCheck(String argument, String mode) {
        return argument.length() > "--check=".length() && ("--check=" + mode).startsWith(argument);
    }

    /** The parser would drop a blank, a control character or an equals sign that is joined to {@code -t}. */
    private static boolean endsInFragileSeparator(String argument) {
        char last = argument.charAt(argument.length() - 1);
        return (last <= ' ' || last == '=') && argument.matches("(?s)-[bcCdfghimMnrsuVz]*t.");
    }

    /** Says that we lack a flag of GNU sort or join, and what to do in its place; or returns null for any other flag. */
    static @Nullable String refusalOf(String command, String flag) {
        boolean join = command.equals("join");
        String remedy = join ? remedyInJoin(flag) : remedyInSort(flag);
        return remedy == null
                ? null
                : Texts.quote(flag) + " is a flag of GNU " + (join ? "join" : "sort") + " that ovc-sort lacks. "
                        + remedy;
    }

    private static @Nullable String remedyInJoin(String flag) {
        return switch (flag.matches("-[12javi]\\d*") ? flag.substring(0, 2) : flag) {
            case "-1", "-2", "-j" -> "Name the fields as in -k 2,2 --right-key 1,1.";
            case "-a" -> "Pass --type left, right or full.";
            case "-v" -> "--type anti gives the rows of the left file that have no match.";
            case "-i", "--ignore-case" -> "Write the key as in -k 1,1:ignore-case.";
            case "--header" -> "Pass --format csv or tsv, which have a header.";
            default -> null;
        };
    }

    private static @Nullable String remedyInSort(String flag) {
        String name = flag.matches("-[bcCdfghimMnrsuVz]*R.*") ? "-R" : flag.split("=", 2)[0];
        return switch (name) {
            case "-R", "--random-sort", "--random-source" -> "Use shuf for a random order.";
            case "--compress-program" -> "--compress packs spilled data with LZ4.";
            case "--batch-size" -> "Leave it out: a merge takes as many runs as --memory allows.";

            case "--debug" -> "ovc-sort explain shows how a file is read.";
            default -> null;
        };
    }
}
