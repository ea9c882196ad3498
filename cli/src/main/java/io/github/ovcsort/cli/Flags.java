package io.github.ovcsort.cli;

import io.github.ovcsort.internal.bytes.Texts;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.TypeConversionException;

/** Declares a subcommand's flags to picocli, in the order in which its help lists them. */
final class Flags {
    private final CommandSpec spec;

    Flags(String command) {
        spec = CommandSpec.create().name(command);
        spec.usageMessage().sortOptions(false).abbreviateSynopsis(true);
    }

    /** Adds {@code --help}, and {@code -h} unless that has been declared as something else. */
    void addHelp() {
        OptionSpec.Builder help =
                spec.findOption('h') == null ? OptionSpec.builder("--help", "-h") : OptionSpec.builder("--help");
        spec.addOption(help.usageHelp(true).hidden(true).build());
    }

    CommandSpec spec() {
        return spec;
    }

    Set<String> names() {
        return spec.optionsMap().keySet();
    }

    boolean takesValue(String name) {
        OptionSpec option = spec.optionsMap().get(name);
        return option != null && option.arity().min() > 0;
    }

    void describe(String summary, String... footer) {
        spec.usageMessage().description(summary).footerHeading("%n").footer(footer);
    }

    Flag<Boolean> toggle(String description, String... names) {
        return add(OptionSpec.builder(names)
                .type(boolean.class)
                .initialValue(false)
                .description(description));
    }

    <T> Flag<T> value(Class<T> type, String label, String description, String... names) {
        return add(OptionSpec.builder(names)
                .type(type)
                .arity("1")
                .paramLabel(label)
                .description(description));
    }

    Flag<Path> output(String description) {
        return file("OUT", description, "-o", "--output");
    }

    /** A flag that names a file to write. */
    Flag<Path> file(String label, String description, String... names) {
        return add(OptionSpec.builder(names)
                .type(Path.class)
                .converters(new FileName())
                .arity("1")
                .paramLabel(label)
                .description(description));
    }

    /**
     * A {@code Path} forgets its last slash, and would make a file of what was meant as a directory. This is no lambda,
     * since one would keep all of picocli's converters out of the class archive.
     */
    private static final class FileName implements ITypeConverter<Path> {
        @Override
        public Path convert(String name) {
            if (name.isEmpty() || name.endsWith("/")) {
                throw new TypeConversionException(Texts.quote(name) + " names no file. Add the file's name.");
            }
            return Path.of(name);
        }
    }

    /** A flag that may be given several times. */
    <T> Flag<List<T>> values(Class<T> type, String label, String description, String... names) {
        return add(OptionSpec.builder(names)
                .type(List.class)
                .auxiliaryTypes(type)
                .arity("1")
                .paramLabel(label)
                .description(description));
    }

    /** A flag whose values are the names of an enum, in lower case. */
    <E extends Enum<E>> Flag<E> choice(Class<E> type, String description, String name) {
        E[] constants = type.getEnumConstants();
        String[] words = new String[constants.length];
        for (int i = 0; i < words.length; i++) {
            words[i] = constants[i].name().toLowerCase(Locale.ROOT);
        }
        return add(OptionSpec.builder(name)
                .type(type)
                .arity("1")
                .paramLabel(String.join("|", words))
                .completionCandidates(List.of(words))
                .description(description));
    }

    /** A flag that may be given several times, each with one of some words. */
    Flag<List<String>> words(List<String> words, String description, String name) {
        return add(OptionSpec.builder(name)
                .type(List.class)
                .auxiliaryTypes(String.class)
                .arity("1")
                .paramLabel("WORD")
                .completionCandidates(words)
                .description(description));
    }

    Flag<List<Path>> files(String arity, String description) {
        PositionalParamSpec files = PositionalParamSpec.builder()
                .type(List.class)
                .auxiliaryTypes(Path.class)
                .index(arity.endsWith("*") ? "0..*" : "0")
                .arity(arity)
                .required(arity.startsWith("1"))
                .paramLabel("FILE")
                .description(description)
                .build();
        spec.addPositional(files);
        return new Flag<>(files);
    }

    private <T> Flag<T> add(OptionSpec.Builder builder) {
        OptionSpec option = builder.build();
        spec.addOption(option);
        return new Flag<>(option);
    }

    /** Fails if a flag that takes one value has been given two. The same value twice does no harm. */
    void refuseConflictingRepeats() {
        for (OptionSpec option : spec.options()) {
            List<Object> values = option.isMultiValue() ? List.of() : option.typedValues();
            for (int i = 1; i < values.size(); i++) {
                if (!values.get(i).equals(values.get(0))) {
                    throw new IllegalArgumentException(String.join("/", option.names()) + " is given as both "
                            + quote(values.get(0)) + " and " + quote(values.get(i)) + ". Pass one of them.");
                }
            }
        }
    }

    private static String quote(Object value) {
        return Texts.quote(value instanceof Enum<?> word ? word.name().toLowerCase(Locale.ROOT) : value.toString());
    }

    static IllegalArgumentException badValue(String flag, String value, String advice) {
        return new IllegalArgumentException(flag + " cannot be " + Texts.quote(value) + ". " + advice);
    }

    /** A flag's value, once the arguments have been parsed. */
    static final class Flag<T> {
        private final ArgSpec spec;

        private Flag(ArgSpec spec) {
            this.spec = spec;
        }

        /** The value, or null if the flag was not given. */
        @Nullable
        T get() {
            return spec.getValue();
        }

        T or(T otherwise) {
            T value = get();
            return value == null ? otherwise : value;
        }

        boolean isOn() {
            return Boolean.TRUE.equals(spec.getValue());
        }
    }
}
