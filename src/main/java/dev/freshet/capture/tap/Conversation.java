package dev.freshet.capture.tap;

import dev.freshet.capture.Observation;
import dev.freshet.capture.Observer;
import dev.freshet.capture.Sender;
import dev.freshet.capture.session.CaptureReason;
import dev.freshet.capture.session.Routines;
import dev.freshet.capture.session.SessionTracker;
import dev.freshet.core.Ticker;
import io.netty.buffer.ByteBuf;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads both directions of one connection. Whatever goes wrong in here, the bytes are still relayed. */
public final class Conversation {
    private static final Logger log = LoggerFactory.getLogger(Conversation.class);

    /**
     * What the connections of one tap share.
     *
     * @param database the one that Freshet follows
     */
    public record Context(
            String database, int maxStatementBytes, Routines routines, Observer observer, Ticker ticker) {}

    private final Observer observer;
    private final Ticker clock;
    private final SessionTracker tracker;
    private final Frames fromClient;
    private final Frames fromServer;
    private final Executor loop;
    private @Nullable RuntimeException fault;

    /** Relays the answer that a trial is holding back, if there is one. */
    private @Nullable Runnable held;

    /** When the bytes that are being read arrived. This is the tracker's time, since no snapshot of theirs is older. */
    private long arrivedNanos;

    /**
     * Starts reading.
     *
     * @param startupPacket from its protocol version on
     * @param address the client's
     * @param loop the thread that reads this connection
     */
    public Conversation(Context context, ByteBuf startupPacket, String address, Executor loop, IntConsumer backendPid) {
        this.loop = loop;
        Startup startup = Startup.read(startupPacket);
        observer = context.observer();
        clock = context.ticker();
        arrivedNanos = clock.nanos();
        tracker = new SessionTracker(
                Sender.opened(startup.user(), address),
                startup.settings(),
                context.routines(),
                observer,
                () -> arrivedNanos);
        if (startup.unreadable() != null) {
            tracker.lose(startup.unreadable());
        } else if (!startup.database().equals(context.database())) {
            tracker.inOtherDatabase();
        }
        // The start-up ends as a batch does, with ReadyForQuery.
        tracker.sync();
        fromClient = new Frames(new ClientMessages(tracker, context.maxStatementBytes()));
        fromServer = new Frames(new ServerMessages(tracker, backendPid));
    }

    /**
     * Has {@code relay} send on what the site sent, and then reads it, while the database is already at work.
     * That is in time, since the answer must come through this same thread. The buffer is left as it is.
     */
    public void fromClient(ByteBuf bytes, Runnable relay) {
        release();
        arrivedNanos = clock.nanos();
        relay.run();
        scan(fromClient, bytes);
        if (fault != null) {
            reportUnreadable();
        }
    }

    /** Reads what the database sent, and only then has {@code relay} send it on. The buffer is left as it is. */
    public void fromServer(ByteBuf bytes, Runnable relay) {
        release();
        arrivedNanos = clock.nanos();
        scan(fromServer, bytes);
        CompletableFuture<?> pause = fault == null && tracker.isAtRest() ? observer.pause(tracker.sender()) : null;
        if (pause == null) {
            passOn(relay);
            return;
        }
        bytes.retain();
        held = () -> {
            try {
                passOn(relay);
            } finally {
                bytes.release();
            }
        };
        var unused = pause.whenCompleteAsync((result, failure) -> release(), loop);
    }

    /** Anything else that happens on the connection ends a pause at once. */
    private void release() {
        Runnable answer = held;
        held = null;
        if (answer != null) {
            answer.run();
        }
    }

    private void passOn(Runnable relay) {
        try {
            tracker.passingOn();
        } catch (RuntimeException e) {
            giveUp(e);
        }
        relay.run();
    }

    /** The database has gone: statements that it never answered may have left a page incomplete. */
    public void serverClosed() {
        release();
        if (fault == null) {
            tracker.failed("08006");
        }
    }

    /** What stopped the reading, if anything has. */
    public @Nullable RuntimeException fault() {
        return fault;
    }

    private void scan(Frames frames, ByteBuf bytes) {
        if (fault != null) {
            return;
        }
        try {
            frames.scan(bytes);
        } catch (RuntimeException e) {
            giveUp(e);
        }
    }

    private void giveUp(RuntimeException cause) {
        if (fault == null) {
            fault = cause;
            log.warn(
                    "A database connection is relayed unread from here on ({}); pages are not cached while it is busy.",
                    cause.getClass().getSimpleName());
        }
        reportUnreadable();
    }

    private void reportUnreadable() {
        try {
            observer.observe(new Observation.Unreadable(
                    List.of(), tracker.sender(), CaptureReason.CONNECTION_UNREADABLE, "a malformed message"));
        } catch (RuntimeException e) {
            log.error("Could not report an unreadable database connection.", e);
        }
    }
}
