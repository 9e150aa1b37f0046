package dev.freshet.broadcast;

import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.report.Stamp;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One held connection. It has no queue: while its socket is full it misses reports, and afterwards it
 * gets one that covers them. So a slow listener costs the one shared report that it is being sent.
 */
final class Listener implements WriteListener, AsyncListener {
    private final Broadcaster broadcaster;
    private final AsyncContext context;
    private final ServletOutputStream out;
    private final Coding coding;

    private @Nullable Stamp sent;
    private boolean started;
    private boolean behind = true;
    private boolean unflushed;
    private boolean closed;

    Listener(Broadcaster broadcaster, AsyncContext context, Coding coding, @Nullable Stamp seen) throws IOException {
        this.broadcaster = broadcaster;
        this.context = context;
        this.out = context.getResponse().getOutputStream();
        this.coding = coding;
        this.sent = seen;
    }

    void start() {
        context.setTimeout(0);
        context.addListener(this);
        out.setWriteListener(this);
    }

    Coding coding() {
        return coding;
    }

    /** Sends a report if the socket has room, without ever waiting. */
    void offer(Report report, byte[] event) {
        try {
            synchronized (this) {
                boolean follows = sent != null && sent.epoch() == report.epoch() && sent.counter() >= report.from();
                if (!behind && follows && !closed && out.isReady()) {
                    write(report, event);
                } else {
                    behind = true;
                    catchUp();
                }
            }
        } catch (IOException | IllegalStateException gone) {
            close();
        }
    }

    @Override
    public synchronized void onWritePossible() throws IOException {
        started = true;
        catchUp();
    }

    void close() {
        if (markClosed()) {
            try {
                context.complete();
            } catch (IllegalStateException ended) {
                // The container has ended the request already.
            }
        }
    }

    @Override
    public void onError(Throwable fault) {
        close();
    }

    @Override
    public void onError(AsyncEvent event) {
        close();
    }

    @Override
    public void onTimeout(AsyncEvent event) {
        close();
    }

    @Override
    public void onComplete(AsyncEvent event) {
        markClosed();
    }

    @Override
    public void onStartAsync(AsyncEvent event) {}

    private synchronized boolean markClosed() {
        boolean wasOpen = !closed;
        closed = true;
        broadcaster.remove(this);
        return wasOpen;
    }

    private void catchUp() throws IOException {
        if (!started || closed || !out.isReady()) {
            return;
        }
        if (behind && broadcaster.source().since(sent) instanceof ReportSource.Issued news) {
            behind = false;
            write(news.report(), broadcaster.encodings().event(news.report(), coding));
        } else if (unflushed) {
            flush();
        }
    }

    private void write(Report report, byte[] event) throws IOException {
        sent = report.stamp();
        unflushed = true;
        out.write(event);
        if (out.isReady()) {
            flush();
        }
    }

    private void flush() throws IOException {
        unflushed = false;
        out.flush();
    }
}
