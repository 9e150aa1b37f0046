package dev.freshet.database;

import dev.freshet.core.SetupException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Whether a database can be followed, and what to do if not. */
public final class Prerequisites {
    /** That of {@code freshet_setup.version()}. */
    static final int SETUP_VERSION = 1;

    private static final int OLDEST_MAJOR = 14;

    private Prerequisites() {}

    /**
     * Checks what {@code serve} needs.
     *
     * @return warnings for the operator
     * @throws SetupException for the first thing that stands in the way
     */
    public static List<String> check(Connection connection) throws SQLException {
        List<Finding> findings = examine(connection);
        throwFirstFailure(findings);
        return problems(findings);
    }

    /** Every check, passed or not. */
    public static List<Finding> examine(Connection connection) throws SQLException {
        return Sql.inSnapshot(connection, () -> {
            List<Finding> findings =
                    new ArrayList<>(List.of(server(connection), rights(connection), setUp(connection)));
            findings.add(freeSlot(connection));
            findings.addAll(hazards(connection));
            return findings;
        });
    }

    static void throwFirstFailure(List<Finding> findings) {
        for (Finding finding : findings) {
            if (finding.level() == Finding.Level.FAIL) {
                throw new SetupException(finding.text());
            }
        }
    }

    static List<String> problems(List<Finding> findings) {
        return findings.stream()
                .filter(finding -> finding.level() != Finding.Level.OK)
                .map(Finding::text)
                .toList();
    }

    static Finding server(Connection connection) throws SQLException {
        int major = ServerFacts.read(connection).major();
        if (major < OLDEST_MAJOR) {
            return Finding.fail(
                    "database", "This is PostgreSQL " + major + "; upgrade it to " + OLDEST_MAJOR + " or later.");
        }
        if (holds(connection, "pg_is_in_recovery()")) {
            return Finding.fail("database", "This database is a standby; give Freshet the address of the primary.");
        }
        String level = text(connection, "current_setting('wal_level')");
        return level.equals("logical")
                ? Finding.ok("database", "PostgreSQL " + major + " is a primary with wal_level = logical.")
                : Finding.fail(
                        "database",
                        "wal_level is " + level + "; run \"ALTER SYSTEM SET wal_level = logical\""
                                + " (on a managed service, turn on logical replication) and restart PostgreSQL.");
    }

    /** Amazon's services grant the right through a role. */
    static Finding rights(Connection connection) throws SQLException {
        String role = text(connection, "quote_ident(current_user)");
        boolean replicates = holds(connection, """
                exists (select from pg_roles where rolname = current_user and (rolsuper or rolreplication)
                          or rolname = 'rds_replication' and pg_has_role(oid, 'member'))""");
        return replicates
                ? Finding.ok("rights", "The role " + role + " may follow the log.")
                : Finding.fail(
                        "rights",
                        "The role " + role + " may not follow the log; run \"ALTER ROLE " + role
                                + " REPLICATION\" as a superuser (on Amazon RDS, \"GRANT rds_replication TO " + role
                                + "\").");
    }

    static Finding setUp(Connection connection) throws SQLException {
        String remedy = "run \"freshet prepare --database URL --apply\"";
        if (!holds(connection, "exists (select from pg_publication where pubname = 'freshet')")) {
            return Finding.fail("set-up", "This database is not prepared; " + remedy + ".");
        }
        int version = installedVersion(connection).orElse(SETUP_VERSION);
        if (version != SETUP_VERSION) {
            return Finding.fail(
                    "set-up",
                    "This database was prepared by another version of Freshet; "
                            + (version < SETUP_VERSION ? remedy : "upgrade this one") + ".");
        }
        if (ServerFacts.read(connection).announcesDdl()) {
            return Finding.ok("set-up", "The publication and the event triggers are in place.");
        }
        return Finding.warn(
                "set-up",
                "Freshet's event triggers are absent or disabled, so DDL shows only after about a"
                        + " second, and new tables and materialized views are not followed; " + remedy
                        + " as a superuser, or else after each migration.");
    }

    static Optional<Integer> installedVersion(Connection connection) throws SQLException {
        // Read, not called: whoever owns the function could otherwise run code with this role's rights.
        return Sql.list(connection, """
                        select coalesce(substring(prosrc from '\\d{1,9}')::int, 0) from pg_proc
                        where proname = 'version' and pronamespace = to_regnamespace('freshet_setup')""", row -> row.getInt(1)).stream().findAny();
    }

    /** A slot that a crashed Freshet left does not count as taken: a restart replaces it. */
    private static Finding freeSlot(Connection connection) throws SQLException {
        if (holds(connection, """
                (select count(*) from pg_replication_slots
                 where active or not starts_with(slot_name, 'freshet_') or database <> current_database())
                >= current_setting('max_replication_slots')::int""")) {
            return Finding.fail(
                    "slots",
                    "No replication slot is free; drop an unused one with pg_drop_replication_slot,"
                            + " or raise max_replication_slots and restart PostgreSQL.");
        }
        if (holds(
                connection, "(select count(*) from pg_stat_replication) >= current_setting('max_wal_senders')::int")) {
            return Finding.fail("slots", "No WAL sender is free; raise max_wal_senders and restart PostgreSQL.");
        }
        return Finding.ok("slots", "A replication slot is free.");
    }

    static List<Finding> hazards(Connection connection) throws SQLException {
        List<Finding> findings = new ArrayList<>();
        String limit = text(connection, "current_setting('max_slot_wal_keep_size')");
        findings.add(
                limit.equals("-1")
                        ? Finding.warn(
                                "WAL limit",
                                "max_slot_wal_keep_size is unlimited, so a slot that stops advancing could fill the"
                                        + " disk; run \"ALTER SYSTEM SET max_slot_wal_keep_size = '4GB'\" and \"SELECT pg_reload_conf()\".")
                        : Finding.ok("WAL limit", "A slot can hold back at most " + limit + " of WAL."));
        if (text(connection, "current_setting('synchronous_standby_names')").contains("*")) {
            findings.add(Finding.warn(
                    "standbys",
                    "synchronous_standby_names holds *, which Freshet's connection also matches, so it"
                            + " must keep itself from counting as a standby; list the real standbys by name."));
        }
        return findings;
    }

    static boolean holds(Connection connection, String condition) throws SQLException {
        return Sql.one(connection, "select " + condition, row -> row.getBoolean(1));
    }

    static String text(Connection connection, String expression) throws SQLException {
        return Sql.one(connection, "select " + expression, row -> row.getString(1));
    }
}
