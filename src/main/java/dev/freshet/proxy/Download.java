package dev.freshet.proxy;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.util.BufferUtil;

/** Copies a response's body on the visitor's thread, reading from the origin only as fast as the visitor takes it. */
final class Download {
    /** A pause this long shows that the origin streams, so the visitor gets what has come so far. */
    private static final long FLUSH_AFTER_MILLIS = 25;

    private Download() {}

    static void copy(Content.Source origin, OutputStream visitor) throws IOException {
        while (true) {
            Content.Chunk chunk = origin.read();
            if (chunk == null) {
                awaitMore(origin, visitor);
                continue;
            }
            if (Content.Chunk.isFailure(chunk)) {
                boolean silent = ProxyReason.of(chunk.getFailure()) == ProxyReason.ORIGIN_TIMEOUT;
                throw new ProxyException(
                        silent ? ProxyReason.ORIGIN_TIMEOUT : ProxyReason.ORIGIN_CUT_SHORT, chunk.getFailure());
            }
            byte[] bytes = BufferUtil.toArray(chunk.getByteBuffer());
            chunk.release();
            if (bytes.length > 0) {
                visitor.write(bytes);
            }
            if (chunk.isLast()) {
                return;
            }
        }
    }

    private static void awaitMore(Content.Source origin, OutputStream visitor) throws IOException {
        var readable = new CountDownLatch(1);
        origin.demand(readable::countDown);
        try {
            if (!readable.await(FLUSH_AFTER_MILLIS, TimeUnit.MILLISECONDS)) {
                visitor.flush();
                readable.await();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }
}
