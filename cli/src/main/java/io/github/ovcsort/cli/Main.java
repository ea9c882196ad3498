package io.github.ovcsort.cli;

import io.github.ovcsort.internal.bytes.Texts;
import java.io.File;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The {@code ovc-sort} command. To start quickly it builds the flags of the named subcommand alone, and builds them
 * with calls: reading annotations would take longer than sorting a small file.
 */
public final class Main {
    private static final List<String> COMMANDS =
            List.of("sort", "group", "join", "diff", "merge", "check", "explain", "export", "completion");

    private Main() {}

    /** Runs the command and exits the JVM: with 0 on success, 1 for disorder or differences, and 2 on an error. */
    public static void main(String[] args) {
        // By default picocli loads a converter for each of these by reflection.
        System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
        System.setProperty("picocli.disable.closures", "true");
        System.exit(run(args, Console.ofProcess()));
    }

    static int run(String[] args, Console console) {
        try {
            dispatch(args, console);
            return 0;
        } catch (RuntimeException | Error failure) {
            return Failures.report(failure, console);
        } finally {
            console.hideProgress();
        }
    }

    private static void dispatch(String[] args, Console console) {
        requireDecodable(args);
        String name = args.length == 0 ? "" : args[0];

        if (COMMANDS.contains(name)) {
            run(name, List.of(args).subList(1, args.length), console);
        } else if (name.equals("help") && args.length > 1) {
            dispatch(new String[] {args[1], "--help"}, console);
        } else if (name.equals("--help") || name.equals("help")) {
            console.print(everything().getUsageMessage(Ansi.OFF));
        } else if (name.equals("--version")) {
            console.print("ovc-sort " + Main.class.getPackage().getImplementationVersion() + "\n");
        } else if (args.length == 0 || name.startsWith("-") || new File(name).exists()) {
            run("sort", List.of(args), console);
        } else {
            throw new IllegalArgumentException(
                    Texts.quote(name) + " is not a command, and there is no such file. The commands are "
                            + String.join(", ", COMMANDS) + ".\nTry: ovc-sort FILE, or ovc-sort --help");
        }
    }

    private static void run(String name, List<String> arguments, Console console) {
        Flags flags = new Flags(name);
        Subcommand command = create(name, flags);
        flags.addHelp();
        CommandLine line = configure(flags.spec());

        if (line.parseArgs(GnuSpelling.translate(arguments, flags)).isUsageHelpRequested()) {
            console.print(line.setCommandName("ovc-sort " + name).getUsageMessage(Ansi.OFF));
        } else {
            flags.refuseConflictingRepeats();
            command.run(console);
        }
    }

    private static Subcommand create(String name, Flags flags) {
        return switch (name) {
            case "sort" -> new SortCommand(flags, false);
            case "group" -> new GroupCommand(flags);
            case "join" -> new JoinCommand(flags);
            case "diff" -> new DiffCommand(flags);
            case "merge" -> new SortCommand(flags, true);
            case "check" -> new CheckCommand(flags);
            case "explain" -> new ExplainCommand(flags);
            case "export" -> new ExportCommand(flags);
            default -> {
                flags.describe("Prints the completion script for bash and zsh.", "  source <(ovc-sort completion)");
                yield console -> console.print(completionScript());
            }
        };
    }

    /** As {@code sort} is the default, its flags are offered also where a command could stand. */
    private static String completionScript() {
        Flags flags = new Flags("ovc-sort");
        create("sort", flags);
        flags.toggle("", "--help");
        flags.toggle("", "--version");
        return AutoComplete.bash("ovc-sort", withCommands(flags.spec()));
    }

    private static CommandLine everything() {
        CommandSpec root = CommandSpec.create().name("ovc-sort");
        root.usageMessage()
                .description("Sorts lines, CSV and JSON Lines of any size, within a memory budget.")
                .synopsisSubcommandLabel("COMMAND")
                .footer(
                        "%nWithout a command it sorts, as in: ovc-sort -k2,2n FILE",
                        "For a command's flags: ovc-sort COMMAND --help");
        root.addOption(
                OptionSpec.builder("--help").description("Show this text.").build());
        root.addOption(
                OptionSpec.builder("--version").description("Show the version.").build());
        return withCommands(root);
    }

    private static CommandLine withCommands(CommandSpec root) {
        for (String name : COMMANDS) {
            Flags flags = new Flags(name);
            create(name, flags);
            root.addSubcommand(name, flags.spec());
        }
        return configure(root);
    }

    private static CommandLine configure(CommandSpec spec) {
        return new CommandLine(spec)
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpLongOptionsMaxWidth(28)
                .setUsageHelpWidth(100);
    }

    /** Under an ASCII locale the JVM has already lost the bytes of any other letter. */
    private static void requireDecodable(String[] args) {
        for (String argument : args) {
            if (argument.indexOf('\uFFFD') >= 0) {
                throw new IllegalArgumentException("The argument " + Texts.quote(argument)
                        + " has letters that the locale's encoding lacks. Set LC_ALL=C.UTF-8, or use standard input.");
            }
        }
    }
}
