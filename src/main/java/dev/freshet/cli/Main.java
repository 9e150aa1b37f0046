package dev.freshet.cli;

import com.google.common.base.Throwables;
import dev.freshet.config.LogProperties;
import dev.freshet.core.SetupException;
import dev.freshet.core.Spelling;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;
import org.springframework.beans.BeanUtils;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point of the server's jar. Whatever goes wrong ends as one sentence and a non-zero exit code. */
public final class Main {
    private static final int FAILED = 1;
    private static final int MISUSED = 2;

    private final Map<String, String> environment;
    private final PrintWriter out;
    private final PrintWriter err;
    private final Consumer<LogProperties> logs;

    Main(Map<String, String> environment, PrintWriter out, PrintWriter err, Consumer<LogProperties> logs) {
        this.environment = environment;
        this.out = out;
        this.err = err;
        this.logs = logs;
    }

    public static void main(String[] arguments) {
        Logs.install();
        var out = new PrintWriter(System.out, true, Charset.defaultCharset());
        var err = new PrintWriter(System.err, true, Charset.defaultCharset());
        System.exit(new Main(System.getenv(), out, err, Logs::apply).run(arguments));
    }

    int run(String... arguments) {
        try {
            return dispatch(List.of(arguments));
        } catch (ParameterException e) {
            return fail(String.valueOf(e.getMessage()).replaceFirst("\\.?$", "; see --help."), MISUSED);
        } catch (Exception e) {
            LoggerFactory.getLogger(Main.class).debug("The command failed.", e);
            return fail(sentence(e), FAILED);
        } finally {
            out.flush();
        }
    }

    private int dispatch(List<String> arguments) throws Exception {
        Map<String, Class<?>> commands = new TreeMap<>();
        for (Class<?> type : Classes.beside(Main.class, "Command")) {
            commands.put(type.getAnnotation(CommandLine.Command.class).name(), type);
        }
        String verb = arguments.isEmpty() ? "help" : arguments.get(0);
        List<String> rest = arguments.isEmpty() ? arguments : arguments.subList(1, arguments.size());
        if (verb.equals("help") && !rest.isEmpty()) {
            return dispatch(List.of(rest.get(0), "--help"));
        } else if (Set.of("help", "--help", "-h").contains(verb)) {
            listCommands(commands);
            return 0;
        } else if (Set.of("--version", "-V").contains(verb)) {
            out.println("Freshet "
                    + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)"));
            return 0;
        }
        Class<?> type = commands.get(verb);
        if (type == null) {
            return verb.startsWith("-")
                    ? fail("Name a command before any flag: " + String.join(", ", commands.keySet()) + ".", MISUSED)
                    : fail(
                            "There is no command " + verb + "; the nearest is "
                                    + Spelling.nearest(verb, commands.keySet()) + ".",
                            MISUSED);
        }
        return execute((Subcommand) BeanUtils.instantiateClass(type), rest);
    }

    private int execute(Subcommand command, List<String> arguments) throws Exception {
        CommandLine line = new CommandLine(command);
        CommandSpec spec = line.getCommandSpec();
        var flags = new SettingFlags(Schema.FRESHET, spec, command.flags(), arguments);
        if (!spec.optionsMap().containsKey("--help")) {
            spec.addOption(OptionSpec.builder("-h", "--help")
                    .usageHelp(true)
                    .description("Shows this help.")
                    .build());
        }
        line.setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(out)
                .setErr(err);
        try {
            line.parseArgs(arguments.toArray(String[]::new));
        } catch (UnmatchedArgumentException e) {
            String flag = SettingFlags.flagOf(e.getUnmatched().get(0));
            // A stray value is not repeated: it may be a URL with a password.
            return flag.startsWith("-")
                    ? fail("There is no flag " + flag + "; the nearest is " + flags.nearest(flag) + ".", MISUSED)
                    : fail("A value has no flag before it; see freshet " + spec.name() + " --help.", MISUSED);
        }
        if (line.isUsageHelpRequested()) {
            spec.name("freshet " + spec.name())
                    .usageMessage()
                    .abbreviateSynopsis(true)
                    .sortOptions(false)
                    .width(100)
                    .longOptionsMaxWidth(28)
                    .footer("%nAny setting of docs/configuration.md can be a flag, such as --log.level debug.");
            line.setSeparator(" ").usage(out);
            return 0;
        }
        var settings = new Settings(Schema.FRESHET, flags.given(), environment);
        logs.accept(settings.get(LogProperties.class));
        settings.warnings().forEach(err::println);
        return command.run(settings, out);
    }

    private void listCommands(Map<String, Class<?>> commands) {
        out.println("Freshet caches a site's pages, and drops exactly those that a commit made stale.");
        out.println();
        out.println("Usage: freshet COMMAND [FLAGS]");
        commands.forEach((name, type) -> out.printf(
                "  %-10s%s%n",
                name,
                Arrays.stream(type.getAnnotation(CommandLine.Command.class).description())
                        .findFirst()
                        .orElse("")));
        out.println();
        out.println("freshet COMMAND --help lists a command's flags.");
    }

    private static String sentence(Exception failure) {
        for (Throwable cause : Throwables.getCausalChain(failure)) {
            if (cause instanceof SetupException) {
                return String.valueOf(cause.getMessage());
            }
        }
        String cause =
                Throwables.getRootCause(failure).toString().lines().findFirst().orElse("");
        return "Freshet failed (" + cause + "); --log.level debug shows where.";
    }

    private int fail(String sentence, int code) {
        err.println(sentence);
        err.flush();
        return code;
    }
}
