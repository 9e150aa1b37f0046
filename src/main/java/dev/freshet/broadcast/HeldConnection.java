package dev.freshet.broadcast;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;

/** A response that stays open, and is written to without ever waiting. It has no queue: a full socket takes nothing. */
public abstract class HeldConnection implements WriteListener, AsyncListener {
    private final AsyncContext context;
    private final ServletOutputStream out;
    private boolean started;
    private boolean unflushed = true;
    private boolean closed;

    protected HeldConnection(AsyncContext context) throws IOException {
        this.context = context;
        this.out = context.getResponse().getOutputStream();
    }

    /** The socket can take more, for the first time or again. Called under this object's lock. */
    protected abstract void onRoom() throws IOException;

    /** Called once, under this object's lock. */
    protected abstract void onClosed();

    public final void start() {
        context.setTimeout(0);
        context.addListener(this);
        out.setWriteListener(this);
    }

    public final void close() {
        if (markClosed()) {
            try {
                context.complete();
            } catch (IllegalStateException ended) {
                // The container has ended the request already.
            }
        }
    }

    protected final synchronized boolean hasRoom() {
        return started && !closed && out.isReady();
    }

    /** Only after {@link #hasRoom}, under the same hold of the lock. */
    protected final synchronized void write(byte[] event) throws IOException {
        unflushed = true;
        out.write(event);
        flush();
    }

    @Override
    public final synchronized void onWritePossible() throws IOException {
        started = true;
        onRoom();
        flush();
    }

    @Override
    public final void onError(Throwable fault) {
        close();
    }

    @Override
    public final void onError(AsyncEvent event) {
        close();
    }

    @Override
    public final void onTimeout(AsyncEvent event) {
        close();
    }

    @Override
    public final void onComplete(AsyncEvent event) {
        markClosed();
    }

    @Override
    public final void onStartAsync(AsyncEvent event) {}

    private void flush() throws IOException {
        if (unflushed && hasRoom()) {
            unflushed = false;
            out.flush();
        }
    }

    private synchronized boolean markClosed() {
        boolean wasOpen = !closed;
        closed = true;
        if (wasOpen) {
            onClosed();
        }
        return wasOpen;
    }
}
