package dev.freshet.cli;

import dev.freshet.core.Spelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Lets a command take any setting as a flag. */
final class SettingFlags {
    private final Schema schema;
    private final CommandSpec command;
    private final Map<OptionSpec, String> names = new LinkedHashMap<>();

    /** Adds an option for each listed setting, and a hidden one for each other setting that the arguments name. */
    SettingFlags(Schema schema, CommandSpec command, List<String> listed, List<String> arguments) {
        this.schema = schema;
        this.command = command;
        Metadata metadata = arguments.contains("--help") || arguments.contains("-h") ? new Metadata() : null;
        listed.forEach(flag -> add("--" + flag, metadata));
        add("--config", metadata);
        arguments.stream()
                .filter(argument -> argument.startsWith("--"))
                .forEach(argument -> add(flagOf(argument), null));
    }

    static String flagOf(String argument) {
        return argument.split("=", 2)[0];
    }

    /** What the parsed arguments set. A list gathers repeated flags; otherwise the last one counts. */
    List<Setting> given() {
        List<Setting> given = new ArrayList<>();
        names.forEach((option, name) -> {
            List<String> values = option.originalStringValues();
            if (!values.isEmpty()) {
                boolean list = Objects.requireNonNull(schema.find(name)).isList();
                String value = list ? String.join(",", values) : values.get(values.size() - 1);
                given.add(new Setting(name, value.isEmpty() && isSwitch(name) ? "true" : value, option.longestName()));
            }
        });
        return given;
    }

    /** The flag nearest to an unknown one. */
    String nearest(String flag) {
        Stream<String> own = command.optionsMap().keySet().stream()
                .filter(name -> name.startsWith("--"))
                .map(name -> name.substring(2));
        Stream<String> settings = schema.keys().stream()
                .map(key -> key.name().substring(Schema.PREFIX.length()).replace("[]", "[0]"));
        return "--"
                + Spelling.nearest(
                        flag.replaceFirst("^-+(freshet\\.)?", ""),
                        Stream.concat(own, settings).toList());
    }

    private void add(String flag, @Nullable Metadata metadata) {
        String name = schema.nameOfFlag(flag);
        if (name == null || command.optionsMap().containsKey(flag)) {
            return;
        }
        OptionSpec.Builder option = OptionSpec.builder(flag)
                .type(List.class)
                .auxiliaryTypes(String.class)
                .arity(isSwitch(name) ? "0..1" : "1")
                .fallbackValue(isSwitch(name) ? "true" : "")
                .paramLabel(label(Objects.requireNonNull(schema.find(name))))
                .hidden(metadata == null);
        if (metadata != null) {
            String standard = metadata.defaultValue(name);
            String text = metadata.description(name) + (standard.isEmpty() ? "" : " Default: " + standard + ".");
            option.description(text.replace("%", "%%"));
        }
        OptionSpec built = option.build();
        command.addOption(built);
        names.put(built, name);
    }

    private boolean isSwitch(String name) {
        Class<?> type = Objects.requireNonNull(schema.find(name)).type().toClass();
        return type == boolean.class || type == Boolean.class;
    }

    private static String label(Schema.Key key) {
        return switch (key.type().toClass().getSimpleName()) {
            case "int", "Integer", "long" -> "N";
            case "URI" -> "URL";
            case "Path" -> "PATH";
            default -> "VALUE";
        };
    }
}
