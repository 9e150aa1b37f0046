package dev.freshet.proxy;

import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.jetty.client.Request;
import org.eclipse.jetty.io.Content;
import org.jspecify.annotations.Nullable;

/** A visitor's request body, read without blocking and only as fast as the origin takes it. */
final class Upload implements Request.Content {
    private final Content.Source visitor;
    private final AtomicReference<Content.@Nullable Chunk> peeked;
    private volatile boolean broken;

    private Upload(Content.Source visitor, Content.@Nullable Chunk peeked) {
        this.visitor = visitor;
        this.peeked = new AtomicReference<>(peeked);
    }

    /** Null for a request without a body, which over HTTP/2 only a read can tell. */
    static @Nullable Upload of(Content.Source visitor) {
        if (visitor.getLength() >= 0) {
            return visitor.getLength() == 0 ? null : new Upload(visitor, null);
        }
        Content.Chunk first = visitor.read();
        if (first != null && first.isLast() && !first.hasRemaining() && !Content.Chunk.isFailure(first)) {
            first.release();
            return null;
        }
        return new Upload(visitor, first);
    }

    /** Whether the visitor, rather than the origin, broke the exchange. */
    boolean isBroken() {
        return broken;
    }

    @Override
    public @Nullable String getContentType() {
        return null;
    }

    @Override
    public long getLength() {
        return visitor.getLength();
    }

    @Override
    public Content.@Nullable Chunk read() {
        Content.Chunk chunk = peeked.getAndSet(null);
        if (chunk == null) {
            chunk = visitor.read();
        }
        if (Content.Chunk.isFailure(chunk)) {
            broken = true;
        }
        return chunk;
    }

    @Override
    public void demand(Runnable whenReadable) {
        visitor.demand(whenReadable);
    }

    /** The origin's failure is not passed on, since the visitor is still owed an answer. */
    @Override
    public void fail(Throwable failure) {
        Content.Chunk chunk = peeked.getAndSet(null);
        if (chunk != null) {
            chunk.release();
        }
    }
}
