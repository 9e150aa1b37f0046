package dev.freshet.database;

import dev.freshet.core.SetupException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Readies a database for Freshet, and reverses that. Both can be run again, also after a failure halfway. */
public final class Preparer {
    /** Tables come twice: identities must be safe before there is a publication, and a list is filled after. */
    private static final List<String> PREPARE = List.of(
            "prepare/session",
            "prepare/objects",
            "prepare/tables",
            "prepare/triggers",
            "prepare/publication",
            "prepare/tables");

    private static final List<String> UNDO =
            List.of("prepare/session", "undo/publication", "undo/tables", "undo/slots");

    private final Database database;

    public Preparer(Database database) {
        this.database = database;
    }

    /** What {@link #apply} runs. It commits as it goes, so it cannot be run inside a transaction. */
    public String script() {
        return join(PREPARE);
    }

    /** What {@link #undo} runs. */
    public String undoScript() {
        return join(UNDO);
    }

    /**
     * Prepares the database.
     *
     * @return notes and warnings for the operator
     * @throws SetupException with the remedy for what Freshet cannot do itself
     */
    public List<String> apply() {
        try (Connection connection = open()) {
            Prerequisites.throwFirstFailure(List.of(Prerequisites.server(connection)));
            requireRightToCreate(connection);
            requireOwnSetUp(connection);
            List<String> notes = run(connection, PREPARE);
            Coverage.examine(connection).forEach(finding -> notes.add(finding.text()));
            notes.addAll(
                    Prerequisites.problems(List.of(Prerequisites.rights(connection), Prerequisites.setUp(connection))));
            if (!ServerFacts.read(connection).announcesDdl()) {
                notes.add(
                        "Without event triggers, run \"ALTER PUBLICATION freshet DROP TABLE name\" before you make a table"
                                + " unlogged, lower its replica identity or give it a virtual generated column.");
            }
            notes.addAll(Prerequisites.problems(Prerequisites.hazards(connection)));
            return notes;
        } catch (SQLException e) {
            throw failed("Preparing the database", e);
        }
    }

    /**
     * Removes all that {@link #apply} made, and gives each table its earlier replica identity.
     *
     * @return notes and warnings for the operator
     * @throws SetupException with the remedy for what Freshet cannot do itself
     */
    public List<String> undo() {
        try (Connection connection = open()) {
            requireOwnSetUp(connection);
            return run(connection, UNDO);
        } catch (SQLException e) {
            throw failed("Undoing the set-up", e);
        }
    }

    /** Two runs at once, as when several nodes start together, take turns. */
    private Connection open() throws SQLException {
        Connection connection = Connections.open(database);
        try {
            Sql.execute(connection, """
                    set search_path = pg_catalog, pg_temp;
                    set lock_timeout = '60s';
                    select pg_advisory_lock(hashtext('freshet prepare'))""");
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }

    private static void requireRightToCreate(Connection connection) throws SQLException {
        if (!Prerequisites.holds(connection, "has_database_privilege(current_database(), 'create')")) {
            String grant = Prerequisites.text(
                    connection, "format('GRANT CREATE ON DATABASE %I TO %I', current_database(), current_user)");
            throw new SetupException("This role may not create a publication; run \"" + grant
                    + "\" as the database's owner, or prepare as a superuser.");
        }
    }

    /** A superuser must not run functions that a lesser role could have rewritten. */
    private static void requireOwnSetUp(Connection connection) throws SQLException {
        List<String> otherOwner = Sql.list(connection, """
                select owner.rolname from pg_namespace n join pg_roles owner on owner.oid = n.nspowner, pg_roles me
                where n.nspname = 'freshet_setup' and me.rolname = current_user
                  and (not pg_has_role(owner.oid, 'usage') or me.rolsuper and not owner.rolsuper)""", row -> row.getString(1));
        if (!otherOwner.isEmpty()) {
            throw new SetupException("This database was prepared by the role " + otherOwner.get(0)
                    + "; run prepare as that role, with --undo first if another is to take over.");
        }
        if (Prerequisites.installedVersion(connection).orElse(0) > Prerequisites.SETUP_VERSION) {
            throw new SetupException("This database was prepared by a later version of Freshet; use that one.");
        }
    }

    private static List<String> run(Connection connection, List<String> files) throws SQLException {
        List<String> warnings = new ArrayList<>();
        for (String file : files) {
            try (var statement = connection.createStatement()) {
                statement.setEscapeProcessing(false);
                statement.execute(Sql.file(file));
                for (SQLWarning warning = statement.getWarnings();
                        warning != null;
                        warning = warning.getNextWarning()) {
                    warnings.add(warning.getMessage());
                }
            }
        }
        return warnings;
    }

    private static String join(List<String> files) {
        return files.stream().map(Sql::file).collect(Collectors.joining("\n"));
    }

    private static SetupException failed(String task, SQLException failure) {
        String remedy = switch (Objects.toString(failure.getSQLState(), "")) {
            case "42501" -> "run it as a superuser, or as the owner of the tables and of the publication";
            case "55P03", "40P01" -> "run it again when the long transaction has ended";
            default -> "mend that and run it again";
        };
        return new SetupException(
                task + " stopped because " + Connections.cause(failure) + "; " + remedy + ".", failure);
    }
}
