package dev.freshet.footprint;

import dev.freshet.lexer.Lexer;
import dev.freshet.row.Cell;
import java.util.List;

/**
 * One SQL statement as it ran. {@code EXECUTE} and {@code FETCH} are given as the query behind them.
 *
 * @param sql a single statement, with {@code $1}-style placeholders and perhaps comments
 */
public record Query(String sql, List<Parameter> parameters, Session session) {
    /**
     * A bound value; a binary one has been turned into text.
     *
     * @param type the type that the client declared, or 0 where PostgreSQL infers it
     */
    public record Parameter(long type, Cell value) {}

    /** The statement with its literals and comments taken out, so that it is safe to show. */
    public String shape() {
        return Shapes.text(Lexer.tokens(sql, session.standardStrings()));
    }

    /** Its length, with that of its values. */
    public long characters() {
        long count = sql.length();
        for (Parameter parameter : parameters) {
            count += parameter.value() instanceof Cell.Text text ? text.text().length() : 1;
        }
        return count;
    }
}
