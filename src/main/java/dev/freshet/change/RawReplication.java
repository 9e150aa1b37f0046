package dev.freshet.change;

import io.debezium.connector.postgresql.connection.LogicalDecodingMessage;
import io.debezium.connector.postgresql.connection.Lsn;
import io.debezium.connector.postgresql.connection.ReplicationConnection;
import io.debezium.connector.postgresql.connection.ReplicationMessage.Operation;
import io.debezium.connector.postgresql.connection.ReplicationStream;
import io.debezium.connector.postgresql.connection.WalPositionLocator;
import io.debezium.connector.postgresql.spi.SlotCreationResult;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;

/**
 * The replication connection that Debezium's connector is given: it passes pgoutput's bytes on as they are.
 *
 * <p>The stock one cannot be exact. It does not tell an old row from an old key padded with nulls,
 * garbles some values on their way to Java types, and stops at columns that differ only in case.
 * The slot and the socket belong to the epoch, so most of this has nothing to do.
 */
final class RawReplication implements ReplicationConnection, ReplicationStream {
    private final WalReader reader;
    private final Consumer<Throwable> onFailure;

    RawReplication(WalReader reader, Consumer<Throwable> onFailure) {
        this.reader = reader;
        this.onFailure = onFailure;
    }

    @Override
    public void read(ReplicationMessageProcessor processor) throws SQLException, InterruptedException {
        byte[] batch;
        try {
            batch = reader.read();
        } catch (SQLException | IOException | RuntimeException | OutOfMemoryError e) {
            // Debezium would tell only at its next poll.
            onFailure.accept(e);
            throw new IllegalStateException("the replication stream broke", e);
        }
        processor.process(new LogicalDecodingMessage(Operation.MESSAGE, Instant.now(), null, false, "pgoutput", batch));
    }

    @Override
    public boolean readPending(ReplicationMessageProcessor processor) throws SQLException, InterruptedException {
        read(processor);
        return true;
    }

    @Override
    public Lsn lastReceivedLsn() {
        return Lsn.valueOf(reader.received());
    }

    @Override
    public Lsn startLsn() {
        return lastReceivedLsn();
    }

    @Override
    public ReplicationStream startStreaming(WalPositionLocator locator) {
        return this;
    }

    @Override
    public ReplicationStream startStreaming(Lsn offset, WalPositionLocator locator) {
        return this;
    }

    @Override
    public Optional<SlotCreationResult> createReplicationSlot() throws SQLException {
        throw new SQLException("the replication slot was lost");
    }

    @Override
    public void reconnect() throws SQLException {
        throw new SQLException("a stream is never resumed");
    }

    @Override
    public boolean isConnected() {
        return true;
    }

    @Override
    public void initConnection() {}

    @Override
    public void flushLsn(Lsn lsn) {}

    @Override
    public void startKeepAlive(ExecutorService executor) {
        executor.shutdown();
    }

    @Override
    public void stopKeepAlive() {}

    @Override
    public void close() {}
}
