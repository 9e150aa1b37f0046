package dev.freshet.capture.session;

import dev.freshet.capture.session.Command.Assignment;
import dev.freshet.capture.session.Command.Operand;
import dev.freshet.capture.session.Command.Simple;
import dev.freshet.lexer.Lexer;
import dev.freshet.lexer.Token;
import dev.freshet.lexer.Token.Kind;
import dev.freshet.row.Cell;
import dev.freshet.row.QualifiedName;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads SET, RESET and {@code set_config}. */
final class SettingCommands {
    private static final int MAX_PARAMETER_DIGITS = 5;

    private SettingCommands() {}

    static Command set(Tokens tokens) {
        boolean local = tokens.take("local");
        if (!tokens.peek(1).is("authorization") && !tokens.peek(1).is("characteristics")) {
            tokens.take("session");
        }
        if (tokens.take("transaction", "snapshot")) {
            return Simple.IMPORT_SNAPSHOT;
        }
        boolean forSession = tokens.take("session", "characteristics");
        if (forSession || tokens.take("transaction")) {
            String level = isolation(tokens);
            return level == null
                    ? Simple.NOTHING
                    : assign(forSession ? Settings.DEFAULT_ISOLATION : Settings.ISOLATION, new Cell.Text(level), local);
        }
        String name = name(tokens);
        if (!tokens.take("to")) {
            tokens.take("=");
        }
        return assign(name, value(name, tokens), local);
    }

    static Command reset(Tokens tokens) {
        return tokens.take("all") ? Simple.RESET_ALL : assign(name(tokens), Cell.NULL, false);
    }

    /** The last isolation level named, as the setting spells it. */
    static @Nullable String isolation(Tokens tokens) {
        String level = null;
        while (tokens.seek("isolation", "level")) {
            level = tokens.take("read") ? "read committed" : "repeatable read";
        }
        return level;
    }

    /** The command for {@code select set_config(...), ...} of constants and parameters, or null for any other. */
    static @Nullable Command onlySetConfig(Tokens tokens) {
        int weight = tokens.text().length();
        if (!tokens.take("select")) {
            return null;
        }
        List<Assignment> assignments = new ArrayList<>();
        for (Tokens item : tokens.items()) {
            item.take("pg_catalog", ".");
            if (!item.take("set_config", "(")) {
                return null;
            }
            List<Operand> operands = item.until(")").items().stream()
                    .map(SettingCommands::operand)
                    .toList();
            if (item.take("as")) {
                item.next();
            }
            if (!item.atEnd() || operands.size() != 3 || operands.contains(Operand.UNKNOWN)) {
                return null;
            }
            assignments.add(new Assignment(operands.get(0), operands.get(1), operands.get(2)));
        }
        return new Command.Configure(assignments, weight);
    }

    static Operand operand(Tokens item) {
        Token token = item.next();
        boolean whole = item.atEnd()
                || (item.take("::")
                        && Set.of("text", "varchar", "bool", "boolean")
                                .contains(item.next().value())
                        && item.atEnd());
        if (whole && token.kind() == Kind.PARAMETER && token.value().length() <= MAX_PARAMETER_DIGITS) {
            return new Operand(Cell.UNKNOWN, Integer.parseInt(token.value()));
        }
        if (whole && (token.kind() == Kind.STRING || token.is("true") || token.is("false"))) {
            return Operand.of(new Cell.Text(token.value()));
        }
        return whole && token.is("null") ? Operand.of(Cell.NULL) : Operand.UNKNOWN;
    }

    private static String name(Tokens tokens) {
        if (tokens.take("time", "zone")) {
            return Settings.TIME_ZONE;
        }
        if (tokens.take("session", "authorization")) {
            return Settings.SESSION_USER;
        }
        if (tokens.take("transaction", "isolation", "level")) {
            return Settings.ISOLATION;
        }
        StringBuilder name = new StringBuilder(tokens.next().value());
        while (tokens.take(".")) {
            name.append('.').append(tokens.next().value());
        }
        return switch (name.toString()) {
            case "schema" -> Settings.SEARCH_PATH;
            case "names" -> Settings.ENCODING;
            default -> Lexer.fold(name.toString());
        };
    }

    private static Cell value(String name, Tokens tokens) {
        if (tokens.take("default")) {
            return Cell.NULL;
        }
        List<String> values = new ArrayList<>();
        for (Tokens item : tokens.items()) {
            Token token = item.next();
            if (!item.atEnd() || token.is("null")) {
                return Cell.UNKNOWN;
            }
            // Each item is one schema, even a string that holds commas.
            values.add(name.equals(Settings.SEARCH_PATH) ? QualifiedName.quote(token.value()) : token.value());
        }
        return new Cell.Text(String.join(", ", values));
    }

    private static Command assign(String name, Cell value, boolean local) {
        int weight =
                name.length() + (value instanceof Cell.Text text ? text.text().length() : 0);
        return new Command.Configure(List.of(Assignment.of(name, value, local)), weight);
    }
}
