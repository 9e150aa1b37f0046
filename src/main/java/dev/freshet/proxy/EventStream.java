package dev.freshet.proxy;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.ee11.servlet.ServletContextRequest;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.thread.SerializedInvoker;

/** Relays a {@code text/event-stream} without a thread: each chunk is flushed before the next is read. */
final class EventStream implements WriteListener, AsyncListener {
    private final SerializedInvoker inTurn = new SerializedInvoker(EventStream.class);
    private final Exchange exchange;
    private final Content.Source origin;
    private final HttpServletRequest request;
    private final ServletOutputStream visitor;
    private final AsyncContext async;
    private Runnable whenClosed = () -> {};
    private boolean unflushed = true;
    private boolean demanding;
    private boolean drained;
    private boolean closed;

    EventStream(Exchange exchange, Content.Source origin, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        this.exchange = exchange;
        this.origin = origin;
        this.request = request;
        this.visitor = response.getOutputStream();
        this.async = request.startAsync(request, response);
    }

    void start(Runnable onClose) {
        whenClosed = onClose;
        async.setTimeout(0);
        async.addListener(this);
        // Over HTTP/2 this is how a visitor's leaving shows; over HTTP/1.1 only a write does.
        ServletContextRequest.getServletContextRequest(request).addFailureListener(this::onError);
        visitor.setWriteListener(this);
    }

    /** Breaks both connections. An EventSource reconnects by itself. */
    void close() {
        onError(new IOException("Freshet is stopping"));
    }

    @Override
    public void onWritePossible() {
        inTurn.run(this::relay);
    }

    @Override
    public void onError(Throwable failure) {
        inTurn.run(() -> abort(failure));
    }

    @Override
    public void onError(AsyncEvent event) {
        onError(event.getThrowable());
    }

    @Override
    public void onComplete(AsyncEvent event) {
        inTurn.run(() -> {
            if (!closed) {
                closed = true;
                exchange.abort(new IOException("The visitor has left"));
            }
            whenClosed.run();
        });
    }

    @Override
    public void onTimeout(AsyncEvent event) {
        onError(new TimeoutException());
    }

    @Override
    public void onStartAsync(AsyncEvent event) {
        // The request is never dispatched again.
    }

    private void relay() {
        try {
            while (!closed && !demanding && visitor.isReady()) {
                if (unflushed) {
                    unflushed = false;
                    visitor.flush();
                } else if (drained) {
                    closed = true;
                    async.complete();
                } else {
                    relayChunk();
                }
            }
        } catch (IOException | RuntimeException e) {
            abort(e);
        }
    }

    private void relayChunk() throws IOException {
        Content.Chunk chunk = origin.read();
        if (chunk == null) {
            demanding = true;
            origin.demand(() -> inTurn.run(() -> {
                demanding = false;
                relay();
            }));
        } else if (Content.Chunk.isFailure(chunk)) {
            throw new ProxyException(ProxyReason.ORIGIN_CUT_SHORT, chunk.getFailure());
        } else {
            byte[] bytes = BufferUtil.toArray(chunk.getByteBuffer());
            drained = chunk.isLast();
            chunk.release();
            unflushed = bytes.length > 0;
            if (unflushed) {
                visitor.write(bytes);
            }
        }
    }

    private void abort(Throwable failure) {
        if (closed) {
            return;
        }
        closed = true;
        exchange.abort(failure);
        try {
            request.setAttribute(OriginProxy.ABORTED, true);
            ServletContextRequest.getServletContextRequest(request)
                    .getServletChannel()
                    .abort(failure);
            async.complete();
        } catch (IllegalStateException alreadyOver) {
            failure.addSuppressed(alreadyOver);
        } finally {
            whenClosed.run();
        }
    }
}
