package dev.freshet.change;

import dev.freshet.core.Ticker;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyDual;

/**
 * Reads a slot, and packs pgoutput's messages into batches, each message after its length.
 *
 * <p>Reads block, so an idle database costs nothing and a commit waits for no poll. The server is
 * answered from the same thread, which fences and the server's own pings wake often enough.
 */
final class WalReader {
    /** A larger message is cut down to its head. */
    static final int MAX_MESSAGE_BYTES = 4 << 20;

    private static final int BATCH_BYTES = 256 << 10;
    private static final int QUEUE_BYTES = 16 << 20;
    private static final int LEAST_BATCH_COST = 4 << 10;

    /** How many batches can be on their way to the listener. */
    static final int MAX_BATCHES = QUEUE_BYTES / LEAST_BATCH_COST;

    private static final Duration REPORT_INTERVAL = Duration.ofSeconds(1);
    private static final int DATA_HEADER_BYTES = 25;
    private static final int STATUS_BYTES = 34;
    private static final int HEAD_BYTES = 128;

    /** Values are written as {@link dev.freshet.row.Cell.Text} promises. The server pings at half its timeout. */
    private static final String SESSION = """
            set timezone = 'UTC'; set intervalstyle = postgres; set extra_float_digits = 3;
            set bytea_output = hex; set wal_sender_timeout = '6s'""";

    private final CopyDual copy;
    private final Ticker ticker;
    private final Semaphore room = new Semaphore(QUEUE_BYTES);
    private volatile long received;
    private volatile long releasable;
    private volatile long progressNanos;
    private volatile boolean reading;
    private long reportedNanos;
    private boolean inTransaction;

    WalReader(Connection replication, Slot slot, Ticker ticker) throws SQLException {
        ConnectionSet.execute(replication, SESSION);
        this.ticker = ticker;
        this.reportedNanos = ticker.nanos();
        this.copy = replication
                .unwrap(PGConnection.class)
                .getCopyAPI()
                .copyDual("START_REPLICATION SLOT " + slot.name()
                        + " LOGICAL 0/0 (proto_version '1', publication_names 'freshet', messages 'true')");
    }

    /** Blocks for the next batch, which must be handed back to {@link #handled}. */
    byte[] read() throws SQLException, IOException, InterruptedException {
        progressNanos = ticker.nanos();
        reading = true;
        var bytes = new ByteArrayOutputStream();
        var batch = new DataOutputStream(bytes);
        while (bytes.size() < BATCH_BYTES) {
            boolean block = bytes.size() == 0 || inTransaction;
            byte[] frame = copy.readFromCopy(block);
            if (frame == null) {
                if (block) {
                    throw new SQLException("the database ended the replication stream");
                }
                break;
            }
            accept(frame, batch);
        }
        reading = false;
        while (!room.tryAcquire(cost(bytes.size()), REPORT_INTERVAL.toMillis(), TimeUnit.MILLISECONDS)) {
            report();
        }
        return bytes.toByteArray();
    }

    void handled(int batchBytes) {
        room.release(cost(batchBytes));
    }

    /** How far into the log the server has sent. */
    long received() {
        return received;
    }

    /** Lets the slot advance to a position before which no commit still waits for a standby. */
    void release(long position) {
        releasable = position;
    }

    /** For how long a read has brought neither data nor word that the server has got further. */
    long silentNanos() {
        return reading ? ticker.nanos() - progressNanos : 0;
    }

    private static int cost(int batchBytes) {
        return Math.max(batchBytes, LEAST_BATCH_COST);
    }

    private void accept(byte[] frame, DataOutputStream batch) throws SQLException, IOException {
        long now = ticker.nanos();
        long position = ByteBuffer.wrap(frame).getLong(1);
        boolean replyWanted = false;
        switch (frame[0]) {
            case 'w' -> {
                progressNanos = now;
                append(frame, batch);
            }
            case 'k' -> replyWanted = frame[frame.length - 1] != 0;
            default -> throw new SQLException("the replication stream holds a frame of unknown type " + frame[0]);
        }
        if (position > received) {
            received = position;
            progressNanos = now;
        }
        if (replyWanted || now - reportedNanos >= REPORT_INTERVAL.toNanos()) {
            report();
        }
    }

    private void append(byte[] frame, DataOutputStream batch) throws IOException {
        byte type = frame[DATA_HEADER_BYTES];
        inTransaction = type == 'B' || (inTransaction && type != 'C');
        int length = frame.length - DATA_HEADER_BYTES;
        if (length > MAX_MESSAGE_BYTES) {
            batch.writeInt(1 + HEAD_BYTES);
            batch.writeByte(PgOutput.OVERSIZED);
            batch.write(frame, DATA_HEADER_BYTES, HEAD_BYTES);
        } else {
            batch.writeInt(length);
            batch.write(frame, DATA_HEADER_BYTES, length);
        }
    }

    /**
     * A flush position advances the slot, but also makes a reader a synchronous standby under
     * {@code synchronous_standby_names = '*'}. So it is one that frees no commit, and is withdrawn in
     * the same packet. With none on record, a shutdown waits only for the written position.
     */
    private void report() throws SQLException {
        long flushed = releasable;
        status(flushed, flushed);
        status(received, 0);
        copy.flushCopy();
        reportedNanos = ticker.nanos();
    }

    private void status(long written, long flushed) throws SQLException {
        ByteBuffer status = ByteBuffer.allocate(STATUS_BYTES);
        status.put((byte) 'r').putLong(written).putLong(flushed).putLong(flushed);
        copy.writeToCopy(status.array(), 0, STATUS_BYTES);
    }
}
