package dev.freshet.database;

import dev.freshet.row.QualifiedName;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Has PostgreSQL print views, policies and function bodies. That alone, of all in a catalog, locks
 * tables, so a text is printed again only if it may have changed, and is given up if its tables are busy.
 */
final class Definitions {
    /** Past this many busy objects the rest are left for the next load, which bounds the wait. */
    private static final int MAX_FAILURES = 20;

    /** A lock that timed out, a deadlock, and what printing says of an object that was dropped meanwhile. */
    private static final Set<String> PASSING_FAULTS = Set.of("55P03", "40P01", "XX000", "42P01", "42704");

    enum Kind {
        VIEW("select pg_get_viewdef(?::oid)"),
        POLICY("select (select pg_get_expr(polqual, polrelid) from pg_policy where oid = ?::oid)"),
        FUNCTION("select pg_get_function_sqlbody(?::oid)");

        private final String query;

        Kind(String query) {
            this.query = query;
        }
    }

    record Key(Kind kind, long oid) {}

    private final Connection connection;
    private final Map<Key, String> earlier;
    private final Set<QualifiedName> changed;
    private final Map<Key, String> texts = new HashMap<>();
    private final Savepoint start;
    private int failures;
    private boolean complete = true;

    Definitions(Connection connection, Map<Key, String> earlier, Set<QualifiedName> changed) throws SQLException {
        this.connection = connection;
        this.earlier = earlier;
        this.changed = changed;
        Sql.execute(connection, "set local lock_timeout = '10ms'");
        this.start = connection.setSavepoint();
    }

    /** The text, or null if it cannot be had now. */
    @Nullable
    String of(Kind kind, long oid, QualifiedName owner) throws SQLException {
        Key key = new Key(kind, oid);
        String text = changed.contains(owner) ? null : earlier.get(key);
        if (text == null && failures < MAX_FAILURES) {
            text = print(key);
        }
        if (text == null) {
            complete = false;
        } else {
            texts.put(key, text);
        }
        return text;
    }

    private @Nullable String print(Key key) throws SQLException {
        try {
            return Sql.list(connection, key.kind().query, row -> Optional.ofNullable(row.getString(1)), key.oid())
                    .get(0)
                    .map(text -> text.strip().replaceFirst(";$", ""))
                    .orElse(null);
        } catch (SQLException e) {
            if (e.getSQLState() == null || !PASSING_FAULTS.contains(e.getSQLState())) {
                throw e;
            }
            connection.rollback(start);
            failures++;
            return null;
        }
    }

    Map<Key, String> texts() {
        return texts;
    }

    /** Whether every text that was asked for could be had. */
    boolean complete() {
        return complete;
    }
}
