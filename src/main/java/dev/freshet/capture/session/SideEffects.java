package dev.freshet.capture.session;

import dev.freshet.capture.session.Command.Assignment;
import dev.freshet.capture.session.Command.Creation;
import dev.freshet.capture.session.Command.Operand;
import dev.freshet.lexer.Token;
import dev.freshet.lexer.Token.Kind;
import dev.freshet.row.Cell;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds, in one pass over its words, what an ordinary statement may do besides answering. It errs towards more. */
final class SideEffects {
    private static final Set<String> READING = Set.of("select", "with", "values", "table", "show", "(", "lock");
    private static final Set<String> RELATIONS = Set.of("table", "view", "sequence");
    private static final Set<String> TEMPORARY = Set.of("temp", "temporary");
    private static final Set<String> MODIFIERS =
            Set.of("or", "replace", "global", "local", "temp", "temporary", "unlogged", "recursive");
    private static final Assignment ANY_SETTING = new Assignment(Operand.UNKNOWN, Operand.UNKNOWN, Operand.UNKNOWN);

    private SideEffects() {}

    static Command.Plain of(String sql, Tokens tokens) {
        Tokens whole = tokens.rest();
        String verb = tokens.peek(0).value();
        boolean writes = !READING.contains(verb);
        Set<String> calls = new HashSet<>();
        List<Assignment> assignments = new ArrayList<>(0);
        Creation created = null;
        while (!tokens.atEnd()) {
            Token before = tokens.peek(-1);
            Token token = tokens.next();
            if (token.isName() && tokens.peek(0).is("(")) {
                calls.add(token.value());
                if (token.value().equals("set_config")) {
                    assignments.add(setConfig(tokens));
                }
            } else if (token.kind() == Kind.STRING && verb.equals("do")) {
                Routines.settingsChangedBy(token.value())
                        .forEach(name -> assignments.add(Assignment.of(name, Cell.UNKNOWN, false)));
            } else if (token.isName() && token.value().equals("pg_settings") && verb.equals("update")) {
                assignments.add(ANY_SETTING);
            } else if (token.is("delete") || token.is("update")) {
                writes |= !before.is("for") && !before.is("key");
            } else if (token.is("into") || token.is("create")) {
                writes = true;
                if (created == null && !before.is("insert") && !before.is("merge")) {
                    created = creation(tokens.rest(), token.is("create"));
                }
            }
        }
        if (verb.equals("alter")) {
            created = renaming(whole.rest());
        }
        return new Command.Plain(sql, writes, calls, assignments, created, dropped(whole));
    }

    /** Whether a call among other things runs at all is not known, so neither is the value. */
    private static Assignment setConfig(Tokens atBracket) {
        boolean named =
                atBracket.peek(1).kind() == Kind.STRING && atBracket.peek(2).is(",");
        return named ? Assignment.of(atBracket.peek(1).value(), Cell.UNKNOWN, false) : ANY_SETTING;
    }

    private static @Nullable Creation creation(Tokens tokens, boolean needsKind) {
        boolean temporary = false;
        while (MODIFIERS.contains(tokens.peek(0).value()) && !tokens.peek(1).is("from")) {
            temporary |= TEMPORARY.contains(tokens.next().value());
        }
        boolean view = tokens.peek(0).is("view");
        if (RELATIONS.contains(tokens.peek(0).value())) {
            tokens.next();
        } else if (needsKind) {
            return null;
        }
        tokens.take("if", "not", "exists");
        String name = tokens.next().value();
        while (tokens.take(".")) {
            temporary |= name.startsWith("pg_temp");
            name = tokens.next().value();
        }
        return new Creation(name, temporary, view ? names(tokens) : Set.of());
    }

    private static @Nullable Creation renaming(Tokens tokens) {
        Set<String> names = names(tokens);
        return tokens.seek("rename", "to") ? new Creation(tokens.next().value(), false, names) : null;
    }

    private static Set<String> names(Tokens tokens) {
        return tokens.remaining().stream()
                .filter(Token::isName)
                .map(Token::value)
                .collect(Collectors.toSet());
    }

    private static List<String> dropped(Tokens tokens) {
        if (!tokens.take("drop") || !RELATIONS.contains(tokens.next().value())) {
            return List.of();
        }
        tokens.take("if", "exists");
        List<String> names = new ArrayList<>();
        for (Tokens item : tokens.items()) {
            item.take("pg_temp", ".");
            if (!item.peek(1).is(".")) {
                names.add(item.next().value());
            }
        }
        return names;
    }
}
