package dev.freshet.database;

import com.google.common.base.Throwables;
import dev.freshet.core.SetupException;
import java.net.UnknownHostException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** Opens connections for commands that must end in one plain sentence when they cannot. */
public final class Connections {
    private Connections() {}

    /**
     * Connects.
     *
     * @throws SetupException with the cause and its remedy
     */
    public static Connection open(Database database) {
        try {
            return database.connect();
        } catch (SQLException e) {
            throw explain(database, e);
        }
    }

    /** Why a connection failed, and what to do about it. */
    public static SetupException explain(Database database, SQLException failure) {
        String place = database.jdbcUrl().replaceFirst("^jdbc:postgresql:(//)?", "");
        String cause = cause(failure);
        String rest = switch (Objects.toString(failure.getSQLState(), "")) {
            case "28P01" -> "the password was refused; correct it in the URL or in PGPASSWORD";
            case "28000" -> cause + "; check the user's name and pg_hba.conf";
            case "3D000" -> cause + "; check the name at the end of the URL";
            case "42501" -> cause + "; grant CONNECT on the database to this role";
            case "53300" -> cause + "; close some connections or raise max_connections";
            case "57P03" -> cause + "; try again when it is up";
            case "08001" ->
                Throwables.getRootCause(failure) instanceof UnknownHostException
                        ? "the host is unknown; check its spelling"
                        : "nothing answers there; check that PostgreSQL is running and listens on that host and port";
            default ->
                cause.contains("no password")
                        ? "it asks for a password; put one in the URL or in PGPASSWORD"
                        : cause + "; check the URL and its sslmode";
        };
        return new SetupException("Cannot connect to the database at " + place + ": " + rest + ".", failure);
    }

    /** What went wrong, as a clause: one line, without severity, context or full stop. */
    public static String cause(SQLException failure) {
        ServerErrorMessage server = failure instanceof PSQLException psql ? psql.getServerErrorMessage() : null;
        String message = server == null ? failure.getMessage() : server.getMessage();
        return Objects.toString(message, "no reason given").replaceFirst("(?s)\\.?(\\R.*)?$", "");
    }
}
