package dev.freshet.doctor;

import dev.freshet.database.Finding;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Who is using the database at this moment. */
final class Activity {
    private static final int CLIENTS_SHOWN = 8;

    private Activity() {}

    static List<Finding> abandonedSlots(Connection connection) throws SQLException {
        List<Finding> findings = new ArrayList<>();
        try (var statement = connection.createStatement();
                ResultSet slot = statement.executeQuery("""
                        select slot_name, pg_catalog.pg_size_pretty(coalesce(pg_catalog.pg_wal_lsn_diff(
                          case when pg_catalog.pg_is_in_recovery() then pg_catalog.pg_last_wal_replay_lsn()
                               else pg_catalog.pg_current_wal_lsn() end, restart_lsn), 0))
                        from pg_catalog.pg_replication_slots
                        where slot_name ~ '^freshet_' and not active and database = pg_catalog.current_database()
                        order by 1""")) {
            while (slot.next()) {
                findings.add(Finding.warn(
                        "slots",
                        "Nobody reads the slot " + slot.getString(1) + ", which holds " + slot.getString(2)
                                + " of WAL; run \"SELECT pg_drop_replication_slot('" + slot.getString(1) + "')\"."));
            }
        }
        return findings;
    }

    /** Every connection but Freshet's own, by backend process. Without pg_read_all_stats, the type and address are null. */
    static Map<Integer, String> clients(Connection connection) throws SQLException {
        Map<Integer, String> clients = new HashMap<>();
        try (var statement = connection.createStatement();
                ResultSet client = statement.executeQuery("""
                        select pid, usename, application_name, pg_catalog.host(client_addr)
                        from pg_catalog.pg_stat_activity
                        where datname = pg_catalog.current_database() and pid <> pg_catalog.pg_backend_pid()
                          and usename is not null and coalesce(backend_type, 'client backend') = 'client backend'
                          and application_name !~ '^freshet'""")) {
            while (client.next()) {
                String application = client.getString(3);
                String address = client.getString(4);
                clients.put(
                        client.getInt(1),
                        client.getString(2)
                                + (address == null ? "" : "@" + address)
                                + (application.isEmpty() ? "" : " (" + application + ")"));
            }
        }
        return clients;
    }

    /** Such as {@code 3 of shop@10.0.0.5 (puma), 1 of ann (psql)}. */
    static String summary(Collection<String> clients) {
        Map<String, Long> counts =
                clients.stream().collect(Collectors.groupingBy(client -> client, TreeMap::new, Collectors.counting()));
        return counts.entrySet().stream()
                .limit(CLIENTS_SHOWN)
                .map(count -> count.getValue() + " of " + count.getKey())
                .collect(Collectors.joining(
                        ", ", "these connections: ", counts.size() > CLIENTS_SHOWN ? " and others" : ""));
    }
}
