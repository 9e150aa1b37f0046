package dev.freshet.cli;

import com.google.common.base.Throwables;
import dev.freshet.core.SetupException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.convert.ConversionFailedException;
import org.springframework.core.convert.ConverterNotFoundException;
import org.springframework.util.ClassUtils;

/** Words a value that could not be bound as one sentence: the place, the key and the remedy. */
final class BadValue {
    private BadValue() {}

    static SetupException explain(BindException failure, Collection<Setting> given) {
        ConfigurationPropertyName name = failure.getName();
        for (Throwable cause : Throwables.getCausalChain(failure)) {
            Class<?> type = cause instanceof ConversionFailedException failed
                    ? failed.getTargetType().getType()
                    : cause instanceof ConverterNotFoundException missing
                            ? missing.getTargetType().getType()
                            : null;
            if (type != null) {
                // The value is not repeated: it may be a secret that landed on the wrong key.
                return new SetupException(place(name, given) + name + " must be " + kind(type) + ".", failure);
            }
        }
        // A record refused its values, and its message may begin with the key at fault.
        String message = String.valueOf(Throwables.getRootCause(failure).getMessage())
                .lines()
                .findFirst()
                .orElse("");
        String sentence = message.endsWith(".") ? message : message + ".";
        String first = message.split(" ", 2)[0];
        if (first.matches("[a-z][a-z-]*") && Schema.FRESHET.find(name + "." + first) != null) {
            return new SetupException(place(name.append(first), given) + name + "." + sentence, failure);
        }
        return new SetupException(place(name, given) + name + ": " + sentence, failure);
    }

    private static String place(ConfigurationPropertyName name, Collection<Setting> given) {
        for (Setting setting : given) {
            ConfigurationPropertyName set = ConfigurationPropertyName.adapt(setting.name(), '.');
            if (name.equals(set) || name.isAncestorOf(set)) {
                return setting.place() + ": ";
            }
        }
        return "In the environment, ";
    }

    /** What a value of this type looks like. */
    static String kind(Class<?> declared) {
        Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(declared);
        if (type.isEnum()) {
            return "one of "
                    + Arrays.stream(type.getEnumConstants())
                            .map(constant -> ((Enum<?>) constant)
                                    .name()
                                    .toLowerCase(Locale.ROOT)
                                    .replace('_', '-'))
                            .collect(Collectors.joining(", "));
        }
        return switch (type.getSimpleName()) {
            case "Integer", "Long" -> "a whole number";
            case "Double", "Float" -> "a number, such as 0.5";
            case "Boolean" -> "true or false";
            case "Duration" -> "a duration, such as 500ms, 30s or 1h";
            case "DataSize" -> "a size, such as 64KB or 256MB";
            case "URI" -> "a URL, such as http://127.0.0.1:3000";
            case "Path" -> "the path of a file or a directory";
            case "Pattern" -> "a regular expression";
            default -> "a valid " + type.getSimpleName();
        };
    }
}
