package dev.freshet.broadcast;

import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.report.Stamp;
import jakarta.servlet.AsyncContext;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One listener for reports. While its socket is full it misses them, and afterwards it gets one that
 * covers them. So a slow listener costs the one shared report that it is being sent.
 */
final class Listener extends HeldConnection {
    private final Broadcaster broadcaster;
    private final Coding coding;

    private @Nullable Stamp sent;
    private boolean behind = true;

    Listener(Broadcaster broadcaster, AsyncContext context, Coding coding, @Nullable Stamp seen) throws IOException {
        super(context);
        this.broadcaster = broadcaster;
        this.coding = coding;
        this.sent = seen;
    }

    Coding coding() {
        return coding;
    }

    /** Sends a report if the socket has room, without ever waiting. */
    void offer(Report report, byte[] event) {
        try {
            synchronized (this) {
                boolean follows = sent != null && sent.epoch() == report.epoch() && sent.counter() >= report.from();
                if (!behind && follows && hasRoom()) {
                    sent = report.stamp();
                    write(event);
                } else {
                    behind = true;
                    onRoom();
                }
            }
        } catch (IOException | IllegalStateException gone) {
            close();
        }
    }

    @Override
    protected void onRoom() throws IOException {
        if (behind && hasRoom() && broadcaster.source().since(sent) instanceof ReportSource.Issued news) {
            behind = false;
            sent = news.report().stamp();
            write(broadcaster.encodings().event(news.report(), coding));
        }
    }

    @Override
    protected void onClosed() {
        broadcaster.remove(this);
    }
}
