package dev.freshet.proxy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.jetty.io.AbstractConnection;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.HttpStream;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.IteratingCallback;
import org.jspecify.annotations.Nullable;

/** The two connections of a WebSocket, copied into each other byte for byte without a thread. */
final class WebSocketTunnel {
    private static final int BUFFER_BYTES = 8 * 1024;

    private final Side origin;
    private final AtomicInteger directionsOpen = new AtomicInteger(2);
    private final CompletableFuture<Void> closed = new CompletableFuture<>();
    private volatile @Nullable Side visitor;

    private WebSocketTunnel(EndPoint origin) {
        this.origin = new Side(origin);
    }

    /** Takes over a connection on which the origin has just sent 101. It is read once a visitor has joined. */
    static WebSocketTunnel to(EndPoint origin) {
        var tunnel = new WebSocketTunnel(origin);
        origin.upgrade(tunnel.origin);
        return tunnel;
    }

    /** Has Jetty hand over the visitor's connection after it has sent the 101. */
    void join(Request request, Duration silence, Runnable whenClosed) {
        EndPoint endPoint = request.getConnectionMetaData().getConnection().getEndPoint();
        Side joining = new Side(endPoint) {
            @Override
            public void onOpen() {
                super.onOpen();
                endPoint.setIdleTimeout(silence.toMillis());
                origin.getEndPoint().setIdleTimeout(silence.toMillis());
                copyTo(origin);
                origin.copyTo(this);
            }
        };
        visitor = joining;
        var unused = closed.thenRun(whenClosed);
        request.setAttribute(HttpStream.UPGRADE_CONNECTION_ATTRIBUTE, joining);
        Request.addCompletionListener(request, failure -> {
            if (failure != null) {
                close();
            }
        });
    }

    void close() {
        if (closed.complete(null)) {
            origin.getEndPoint().close();
            Side joined = visitor;
            if (joined != null) {
                joined.getEndPoint().close();
            }
        }
    }

    private class Side extends AbstractConnection implements Connection.UpgradeTo {
        private ByteBuffer early = BufferUtil.EMPTY_BUFFER;
        private volatile @Nullable Copy copy;

        Side(EndPoint endPoint) {
            // Nothing here blocks, so it needs no pool.
            super(endPoint, Runnable::run);
        }

        /** Bytes that came in the same read as the handshake. */
        @Override
        public void onUpgradeTo(ByteBuffer buffer) {
            early = buffer;
        }

        void copyTo(Side other) {
            var started = new Copy(this, other.getEndPoint());
            copy = started;
            started.iterate();
        }

        @Override
        public void onFillable() {
            Objects.requireNonNull(copy).iterate();
        }

        @Override
        public void onFillInterestedFailed(Throwable cause) {
            WebSocketTunnel.this.close();
        }

        @Override
        public void onClose(Throwable cause) {
            super.onClose(cause);
            // A side that has been read to its end may still have bytes on their way to the other.
            if (cause != null || !getEndPoint().isInputShutdown() || copy == null) {
                WebSocketTunnel.this.close();
            }
        }
    }

    /** Reads again only when the last write is done, which is the back-pressure. */
    private final class Copy extends IteratingCallback {
        private final ByteBuffer buffer = BufferUtil.allocate(BUFFER_BYTES);
        private final Side from;
        private final EndPoint to;

        Copy(Side from, EndPoint to) {
            this.from = from;
            this.to = to;
        }

        @Override
        protected Action process() throws IOException {
            if (from.early.hasRemaining()) {
                to.write(this, from.early);
                return Action.SCHEDULED;
            }
            BufferUtil.clear(buffer);
            int filled = from.getEndPoint().fill(buffer);
            if (filled > 0) {
                to.write(this, buffer);
                return Action.SCHEDULED;
            }
            if (filled == 0) {
                from.fillInterested();
                return Action.IDLE;
            }
            return Action.SUCCEEDED;
        }

        @Override
        protected void onCompleteSuccess() {
            to.shutdownOutput();
            if (directionsOpen.decrementAndGet() == 0) {
                WebSocketTunnel.this.close();
            }
        }

        @Override
        protected void onCompleteFailure(Throwable cause) {
            WebSocketTunnel.this.close();
        }
    }
}
