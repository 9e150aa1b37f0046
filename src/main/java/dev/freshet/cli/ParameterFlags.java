package dev.freshet.cli;

import dev.freshet.core.SetupException;
import dev.freshet.sim.Parameter;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The simulator's parameters as flags: {@code --003.clients} for one paper, and {@code --clients} for all that have it. */
final class ParameterFlags {
    private final CommandSpec command;
    private final Map<String, OptionSpec> options = new LinkedHashMap<>();
    private final Set<String> used = new HashSet<>();

    ParameterFlags(CommandSpec command) {
        this.command = command;
    }

    /** Lists parameters in the help, under a heading. The prefix is a paper's number and a dot, or empty. */
    void add(String heading, String prefix, List<Parameter> parameters, Set<Parameter> required) {
        var group = ArgGroupSpec.builder().validate(false).exclusive(false).heading("%n" + literal(heading) + "%n");
        for (Parameter parameter : parameters) {
            String flag = "--" + prefix + parameter.name();
            OptionSpec option = option(flag)
                    .paramLabel(parameter.whole() ? "N" : "X")
                    .description(literal(parameter.sentence() + " From " + parameter.range()
                            + (required.contains(parameter) ? "" : "; default " + Parameter.plain(parameter.standard()))
                            + "."))
                    .build();
            options.put(flag, option);
            group.addArg(option);
        }
        command.addArgGroup(group.build());
        for (Parameter parameter : parameters) {
            options.computeIfAbsent("--" + parameter.name(), flag -> {
                OptionSpec shared = option(flag).paramLabel("X").hidden(true).build();
                command.addOption(shared);
                return shared;
            });
        }
    }

    /** What the flags set of these parameters. A paper's own flag beats the shared one. */
    Map<Parameter, Double> given(String prefix, List<Parameter> parameters) {
        Map<Parameter, Double> given = new LinkedHashMap<>();
        for (Parameter parameter : parameters) {
            String own = "--" + prefix + parameter.name();
            String shared = "--" + parameter.name();
            used.addAll(List.of(own, shared));
            String flag = values(own).isEmpty() ? shared : own;
            values(flag)
                    .forEach(text -> given.put(
                            parameter, parameter.parse(flag.equals(own) ? own : shared + " (here " + own + ")", text)));
        }
        return given;
    }

    /** Refuses a flag that {@link #given} has had no use for, since it would silently do nothing. */
    void refuseUnused(String running) {
        for (String flag : options.keySet()) {
            if (!used.contains(flag) && !values(flag).isEmpty()) {
                throw new SetupException(flag + " is not a parameter of " + running + "; see freshet simulate --help.");
            }
        }
    }

    private List<String> values(String flag) {
        return Objects.requireNonNull(options.get(flag)).originalStringValues();
    }

    private static OptionSpec.Builder option(String flag) {
        return OptionSpec.builder(flag)
                .type(List.class)
                .auxiliaryTypes(String.class)
                .arity("1");
    }

    private static String literal(String text) {
        return text.replace("%", "%%");
    }
}
