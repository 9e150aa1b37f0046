package dev.freshet.change;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.core.Threads;
import io.debezium.embedded.Connect;
import io.debezium.engine.ChangeEvent;
import io.debezium.engine.DebeziumEngine;
import io.debezium.jdbc.JdbcConfiguration;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.storage.MemoryOffsetBackingStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggerConfiguration;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.logging.LoggingSystemFactory;

/** One run of the embedded Debezium engine. It never retries: any failure ends the epoch. */
final class Engine implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Engine.class);
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final Duration CLOSE_AGAIN = Duration.ofMillis(100);
    private static final AtomicLong COUNT = new AtomicLong();

    /** Debezium builds its plug-ins from strings, so they find their engine here by name. */
    private static final Map<String, Engine> RUNNING = new ConcurrentHashMap<>();

    static {
        quieten("io.debezium");
        quieten("org.apache.kafka.connect");
        quieten("org.apache.kafka.common.config.AbstractConfig");
    }

    private final String name = "freshet" + COUNT.incrementAndGet();
    private final ConnectionSet connections;
    private final RawReplication replication;
    private final DebeziumEngine<ChangeEvent<SourceRecord, SourceRecord>> engine;
    private final Thread runner;

    Engine(
            ConnectionSet connections,
            Slot slot,
            String database,
            WalReader reader,
            Consumer<ByteBuffer> onBatch,
            Consumer<Throwable> onFailure) {
        this.connections = connections;
        this.replication = new RawReplication(reader, onFailure);
        this.engine = DebeziumEngine.create(Connect.class)
                .using(settings(name, slot, database))
                .using(Engine.class.getClassLoader())
                .using((success, message, error) ->
                        onFailure.accept(error != null ? error : new IllegalStateException(message)))
                .notifying((events, committer) -> {
                    for (var event : events) {
                        byte[] batch = ((Struct) event.value().value())
                                .getStruct("message")
                                .getBytes("content");
                        onBatch.accept(ByteBuffer.wrap(batch));
                        reader.handled(batch.length);
                    }
                })
                .build();
        this.runner = Threads.named("debezium").newThread(engine);
    }

    void start() {
        RUNNING.put(name, this);
        runner.start();
    }

    static Engine of(JdbcConfiguration config) throws SQLException {
        Engine engine = RUNNING.get(config.getHostname());
        if (engine == null) {
            throw new SQLException("the epoch is over");
        }
        return engine;
    }

    RawReplication replication() {
        return replication;
    }

    Connection connect() throws SQLException {
        return connections.open("debezium", PATIENCE);
    }

    /** Winds down in the background, so that the next epoch need not wait. */
    @Override
    public void close() {
        RUNNING.remove(name);
        Threads.named("debezium-stop").newThread(this::stop).start();
    }

    private void stop() {
        for (long left = PATIENCE.dividedBy(CLOSE_AGAIN); left > 0 && runner.isAlive(); left--) {
            try {
                engine.close();
            } catch (IOException | IllegalStateException e) {
                LOG.debug("Debezium cannot be closed while it is starting or stopping", e);
            }
            Uninterruptibles.joinUninterruptibly(runner, CLOSE_AGAIN);
        }
    }

    private static Properties settings(String name, Slot slot, String database) {
        Properties settings = new Properties();
        settings.setProperty("name", name);
        settings.setProperty("topic.prefix", name);
        settings.setProperty("connector.class", EpochConnector.class.getName());
        settings.setProperty("database.connection.factory.class", EpochConnector.EpochConnections.class.getName());
        // The factory knows the real address and user.
        settings.setProperty("database.hostname", name);
        settings.setProperty("database.user", name);
        settings.setProperty("database.dbname", database);
        settings.setProperty("plugin.name", "pgoutput");
        settings.setProperty("slot.name", slot.name());
        settings.setProperty("publication.autocreate.mode", "disabled");
        settings.setProperty("offset.storage", MemoryOffsetBackingStore.class.getName());
        settings.setProperty("errors.max.retries", "0");
        settings.setProperty("slot.max.retries", "0");
        // The stream describes its own tables, so Debezium need read neither their rows nor their shape.
        settings.setProperty("snapshot.mode", "configuration_based");
        settings.setProperty("snapshot.mode.configuration.based.start.stream", "true");
        settings.setProperty("table.exclude.list", ".*");
        settings.setProperty("extended.headers.enabled", "false");
        // A full batch is handed over at once; any other waits for the poll interval.
        settings.setProperty("max.batch.size", "1");
        settings.setProperty("max.queue.size", Integer.toString(WalReader.MAX_BATCHES + 1));
        settings.setProperty("record.processing.threads", "1");
        return settings;
    }

    /** Debezium writes pages at each start and stop. The feed logs what matters; a level set by the operator wins. */
    private static void quieten(String logger) {
        LoggingSystem logging =
                LoggingSystemFactory.fromSpringFactories().getLoggingSystem(Engine.class.getClassLoader());
        try {
            LoggerConfiguration current = logging == null ? null : logging.getLoggerConfiguration(logger);
            if (logging != null && (current == null || current.getConfiguredLevel() == null)) {
                logging.setLogLevel(logger, LogLevel.OFF);
            }
        } catch (RuntimeException e) {
            LOG.debug("This logging system's levels cannot be set", e);
        }
    }
}
