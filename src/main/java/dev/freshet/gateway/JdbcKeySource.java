package dev.freshet.gateway;

import dev.freshet.cache.Narrower;
import dev.freshet.database.Database;
import dev.freshet.row.Cell;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs join-key probes on one connection of Freshet's own, which can neither write nor wait long. */
final class JdbcKeySource implements Narrower.KeySource, AutoCloseable {
    /** With row security off, a query that a policy would filter fails instead of returning too few keys. */
    private static final String SETTINGS = """
            set application_name = 'freshet keys'; set search_path = pg_catalog; set row_security = off;
            set default_transaction_read_only = on; set statement_timeout = '500ms'; set lock_timeout = '100ms';
            set standard_conforming_strings = on; set timezone = 'UTC'; set bytea_output = hex; set extra_float_digits = 3""";

    private static final int NETWORK_TIMEOUT_MILLIS = 5_000;
    private static final Logger log = LoggerFactory.getLogger(JdbcKeySource.class);

    private final Database database;
    private @Nullable Connection connection;

    JdbcKeySource(Database database) {
        this.database = database;
    }

    @Override
    public synchronized Optional<List<List<Cell>>> rows(String sql) {
        try (var statement = connection().createStatement()) {
            statement.setEscapeProcessing(false);
            try (ResultSet result = statement.executeQuery(sql)) {
                List<List<Cell>> rows = new ArrayList<>();
                while (result.next()) {
                    rows.add(cells(result));
                }
                return Optional.of(rows);
            }
        } catch (SQLException e) {
            log.debug("A join stays wide, since its keys could not be read: SQLSTATE {}", e.getSQLState());
            return Optional.empty();
        }
    }

    private static List<Cell> cells(ResultSet result) throws SQLException {
        List<Cell> cells = new ArrayList<>();
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
            String text = result.getString(column);
            cells.add(text == null ? Cell.NULL : new Cell.Text(text));
        }
        return cells;
    }

    private Connection connection() throws SQLException {
        if (connection == null || connection.isClosed()) {
            Connection fresh = database.connect();
            try (var statement = fresh.createStatement()) {
                fresh.setNetworkTimeout(Runnable::run, NETWORK_TIMEOUT_MILLIS);
                statement.execute(SETTINGS);
            } catch (SQLException e) {
                fresh.close();
                throw e;
            }
            connection = fresh;
        }
        return connection;
    }

    @Override
    public synchronized void close() throws SQLException {
        if (connection != null) {
            connection.close();
        }
    }
}
