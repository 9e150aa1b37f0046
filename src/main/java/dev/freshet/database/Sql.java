package dev.freshet.database;

import com.google.common.io.Resources;
import dev.freshet.row.QualifiedName;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** The little that this package needs on top of JDBC. */
final class Sql {
    private static final Map<String, String> FILES = new ConcurrentHashMap<>();

    private Sql() {}

    interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    interface Work<T> {
        T run() throws SQLException;
    }

    /** A file of the {@code sql} directory, by its path without the extension. */
    static String file(String name) {
        return FILES.computeIfAbsent(name, key -> {
            try {
                return Resources.toString(
                        Resources.getResource(Sql.class, "/dev/freshet/sql/" + key + ".sql"), StandardCharsets.UTF_8);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    static <T> List<T> list(Connection connection, String query, RowReader<T> reader, Object... parameters)
            throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(query)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setObject(i + 1, parameters[i]);
            }
            List<T> values = new ArrayList<>();
            try (ResultSet rows = statement.executeQuery()) {
                while (rows.next()) {
                    values.add(reader.read(rows));
                }
            }
            return values;
        }
    }

    static <T> T one(Connection connection, String query, RowReader<T> reader) throws SQLException {
        return list(connection, query, reader).get(0);
    }

    static void execute(Connection connection, String statements) throws SQLException {
        try (var statement = connection.createStatement()) {
            statement.execute(statements);
        }
    }

    /**
     * Reads in one snapshot, with a search path that no other role can put functions on, and with
     * the settings that decide how definitions are printed. Plans are made anew, since one that suited
     * a small catalog can take minutes on a large one. The connection is left as it was.
     */
    static <T> T inSnapshot(Connection connection, Work<T> work) throws SQLException {
        boolean autoCommit = connection.getAutoCommit();
        connection.setAutoCommit(false);
        try {
            execute(connection, """
                    set transaction isolation level repeatable read, read only;
                    discard plans;
                    select pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true),
                      pg_catalog.set_config('jit', 'off', true),
                      pg_catalog.set_config('quote_all_identifiers', 'off', true),
                      pg_catalog.set_config('intervalstyle', 'postgres', true),
                      pg_catalog.set_config('standard_conforming_strings', 'on', true)""");
            return work.run();
        } finally {
            if (!connection.isClosed()) {
                connection.rollback();
                connection.setAutoCommit(autoCommit);
            }
        }
    }

    /** A parameter for {@code ?::oid[]}. */
    static String array(Collection<Long> oids) {
        return oids.stream().map(String::valueOf).collect(Collectors.joining(",", "{", "}"));
    }

    static QualifiedName name(ResultSet row) throws SQLException {
        return new QualifiedName(row.getString("schema"), row.getString("name"));
    }

    static List<String> strings(ResultSet row, String column) throws SQLException {
        Array array = row.getArray(column);
        return List.of((String[]) array.getArray());
    }

    static List<Long> longs(ResultSet row, String column) throws SQLException {
        Array array = row.getArray(column);
        return List.of((Long[]) array.getArray());
    }
}
