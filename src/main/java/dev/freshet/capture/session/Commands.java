package dev.freshet.capture.session;

import dev.freshet.capture.session.Command.Argument;
import dev.freshet.capture.session.Command.Named;
import dev.freshet.capture.session.Command.Named.Verb;
import dev.freshet.capture.session.Command.Simple;
import dev.freshet.lexer.Lexer;
import dev.freshet.lexer.Splitter;
import dev.freshet.lexer.Token;
import dev.freshet.lexer.Token.Kind;
import dev.freshet.row.Cell;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Tells from a statement's first words what it does to its connection. A malformed one fails, so it may be misread. */
final class Commands {
    private Commands() {}

    static Command of(Splitter.Statement statement) {
        Tokens tokens = new Tokens(statement);
        Token first = tokens.next();
        return switch (first.kind() == Kind.WORD ? first.value() : "") {
            case "begin", "start" -> new Command.Begin(SettingCommands.isolation(tokens));
            case "commit", "end" -> commit(tokens);
            case "rollback", "abort" -> rollback(tokens);
            case "savepoint" -> new Named(Verb.SAVEPOINT, tokens.last().value());
            case "release" -> new Named(Verb.RELEASE, tokens.last().value());
            case "set" -> SettingCommands.set(tokens);
            case "reset" -> SettingCommands.reset(tokens);
            case "discard" -> discard(tokens);
            case "prepare" -> prepare(tokens);
            case "execute" -> execute(tokens);
            case "deallocate" ->
                tokens.last().is("all")
                        ? Simple.DEALLOCATE_ALL
                        : new Named(Verb.DEALLOCATE, tokens.last().value());
            case "declare" -> declare(tokens);
            case "fetch", "move" -> new Named(Verb.FETCH, tokens.last().value());
            case "close" ->
                tokens.last().is("all")
                        ? Simple.CLOSE_ALL
                        : new Named(Verb.CLOSE, tokens.last().value());
            case "listen", "unlisten" -> Simple.NOTHING;
            case "explain" -> new Command.Explain(SideEffects.of(statement.sql(), new Tokens(statement)));
            case "copy" -> copy(tokens, statement);
            default -> query(statement.sql(), new Tokens(statement));
        };
    }

    private static Command query(String sql, Tokens tokens) {
        Command.Plain plain = SideEffects.of(sql, tokens.rest());
        Command configure = plain.assignments().isEmpty() ? null : SettingCommands.onlySetConfig(tokens);
        return configure == null ? plain : configure;
    }

    private static Command commit(Tokens tokens) {
        if (tokens.take("prepared")) {
            return Simple.NOTHING;
        }
        return tokens.seek("and", "chain") ? Simple.COMMIT_AND_CHAIN : Simple.COMMIT;
    }

    private static Command rollback(Tokens tokens) {
        if (tokens.take("prepared")) {
            return Simple.NOTHING;
        }
        if (tokens.seek("to")) {
            return new Named(Verb.ROLLBACK_TO, tokens.last().value());
        }
        return tokens.seek("and", "chain") ? Simple.ROLLBACK_AND_CHAIN : Simple.ROLLBACK;
    }

    private static Command discard(Tokens tokens) {
        return switch (tokens.next().value()) {
            case "all" -> Simple.DISCARD_ALL;
            case "temp", "temporary" -> Simple.DISCARD_TEMP;
            default -> Simple.NOTHING;
        };
    }

    private static Command prepare(Tokens tokens) {
        String name = tokens.next().value();
        if (tokens.peek(0).kind() == Kind.STRING) {
            return Simple.PREPARE_TRANSACTION;
        }
        List<String> types = tokens.take("(")
                ? tokens.until(")").items().stream()
                        .map(type -> Lexer.fold(type.text()))
                        .toList()
                : List.of();
        tokens.take("as");
        return new Command.Prepare(name, types, query(tokens.text(), tokens.rest()));
    }

    private static Command execute(Tokens tokens) {
        int weight = tokens.text().length();
        String name = tokens.next().value();
        List<Tokens> items = tokens.take("(") ? tokens.until(")").items() : List.of();
        boolean computed = items.stream().anyMatch(item -> mayCall(item.rest()));
        return new Command.Execute(name, items.stream().map(Commands::argument).toList(), computed, weight);
    }

    private static boolean mayCall(Tokens item) {
        while (!item.atEnd()) {
            boolean cast = item.peek(-1).is("::");
            Token token = item.next();
            if (token.isName()
                    && !cast
                    && !Stream.of("null", "true", "false", "array").anyMatch(token::is)) {
                return true;
            }
        }
        return false;
    }

    private static Argument argument(Tokens item) {
        String sign = item.peek(1).kind() == Kind.NUMBER && item.take("-") ? "-" : "";
        Token token = item.next();
        if (!item.atEnd()) {
            return new Argument(Cell.UNKNOWN, false);
        }
        if (token.kind() == Kind.NUMBER) {
            String number = sign + token.value();
            return new Argument(new Cell.Text(number), !number.matches("0|-?[1-9][0-9]*"));
        }
        boolean text = token.kind() == Kind.STRING || token.is("true") || token.is("false");
        return new Argument(text ? new Cell.Text(token.value()) : token.is("null") ? Cell.NULL : Cell.UNKNOWN, false);
    }

    private static Command declare(Tokens tokens) {
        String name = tokens.next().value();
        boolean hold = tokens.until("for").seek("with", "hold");
        return new Command.Declare(name, hold, SideEffects.of(tokens.text(), tokens.rest()));
    }

    /** COPY TO is the query that it stands for. */
    private static Command copy(Tokens tokens, Splitter.Statement statement) {
        if (tokens.take("(")) {
            Tokens query = tokens.until(")");
            return SideEffects.of(query.text(), query);
        }
        tokens.take("binary");
        Tokens source = tokens.until("to");
        if (tokens.atEnd() || source.rest().seek("from")) {
            return SideEffects.of(statement.sql(), new Tokens(statement));
        }
        String table = source.until("(").text();
        String columns = source.atEnd() ? "*" : source.until(")").text();
        return new Command.Plain("select " + columns + " from " + table, false, Set.of(), List.of(), null, List.of());
    }
}
