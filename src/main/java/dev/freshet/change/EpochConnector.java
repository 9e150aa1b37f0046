package dev.freshet.change;

import io.debezium.config.Configuration;
import io.debezium.connector.postgresql.PostgresConnector;
import io.debezium.connector.postgresql.PostgresConnectorConfig;
import io.debezium.connector.postgresql.PostgresConnectorTask;
import io.debezium.connector.postgresql.PostgresSchema;
import io.debezium.connector.postgresql.connection.PostgresConnection;
import io.debezium.connector.postgresql.connection.ReplicationConnection;
import io.debezium.jdbc.JdbcConfiguration;
import io.debezium.jdbc.JdbcConnection;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import org.apache.kafka.common.config.ConfigValue;

/** Debezium's PostgreSQL connector, on an epoch's connections. Public only because Debezium makes it by name. */
public final class EpochConnector extends PostgresConnector {
    @Override
    public Class<EpochTask> taskClass() {
        return EpochTask.class;
    }

    /** The set-up has been checked already, with plainer messages. */
    @Override
    protected void validateConnection(Map<String, ConfigValue> values, Configuration config) {}

    /** Reads the epoch's stream. */
    public static final class EpochTask extends PostgresConnectorTask {
        @Override
        protected ReplicationConnection buildReplicationConnection(
                PostgresConnection connection, PostgresSchema schema, PostgresConnectorConfig config)
                throws SQLException {
            return Engine.of(config.getJdbcConfig()).replication();
        }
    }

    /** Gives Debezium's side connections Freshet's address, TLS settings and name, and ends them with the epoch. */
    public static final class EpochConnections implements JdbcConnection.ConnectionFactory {
        @Override
        public Connection connect(JdbcConfiguration config) throws SQLException {
            return Engine.of(config).connect();
        }
    }
}
