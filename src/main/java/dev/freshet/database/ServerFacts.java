package dev.freshet.database;

import java.sql.Connection;
import java.sql.SQLException;

/**
 * What a connection can tell at once about its server.
 *
 * @param announcesDdl whether Freshet's event triggers are there and always fire
 */
record ServerFacts(String database, int major, boolean announcesDdl) {
    static ServerFacts read(Connection connection) throws SQLException {
        return Sql.one(connection, """
                select current_database(), current_setting('server_version_num')::int / 10000,
                  count(*) = 2 and coalesce(current_setting('event_triggers', true), 'on') = 'on'
                from pg_event_trigger
                where evtname in ('freshet_after_command', 'freshet_after_drop') and evtenabled = 'A'""", row -> new ServerFacts(row.getString(1), row.getInt(2), row.getBoolean(3)));
    }
}
