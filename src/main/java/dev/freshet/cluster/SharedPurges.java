package dev.freshet.cluster;

import dev.freshet.cache.OtherNodes;
import dev.freshet.cache.Purge;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Carries purges between the nodes. It does no I/O.
 *
 * <p>A purge waits here until it comes back through the topic, and is sent again on each new connection.
 * A node that may have missed a record may have missed a purge, so it drops every page: a gap in the feed
 * alone would leave those that are cached by their headers.
 */
final class SharedPurges implements OtherNodes {
    /** More purges than this, or a longer name, become one of all pages. */
    static final int MAX_WAITING = 1_000;

    static final int MAX_CHARS = 16_384;

    private static final class Waiting {
        final Purge purge;
        final CompletableFuture<Boolean> back = new CompletableFuture<>();
        boolean sent;

        Waiting(Purge purge) {
            this.purge = purge;
        }
    }

    private final Consumer<Purge> cache;
    private final LongSupplier random;
    private final Map<Long, Waiting> waiting = new LinkedHashMap<>();

    /** Only for the thread that reads the topic. */
    private long nextOffset = -1;

    SharedPurges(Consumer<Purge> cache, LongSupplier random) {
        this.cache = cache;
        this.random = random;
    }

    @Override
    public synchronized CompletableFuture<?> tell(Purge purge) {
        boolean full = waiting.size() >= MAX_WAITING;
        int length = purge.name().length() + Objects.toString(purge.host(), "").length();
        Waiting added = new Waiting(full || length > MAX_CHARS ? Purge.ALL : purge);
        if (full) {
            waiting.clear();
        }
        waiting.put(random.getAsLong(), added);
        return added.back.copy();
    }

    /** What has not been sent on this connection yet. */
    synchronized List<Post> outgoing() {
        List<Post> posts = new ArrayList<>();
        waiting.forEach((id, each) -> {
            if (!each.sent) {
                each.sent = true;
                posts.add(new Post.Purged(id, each.purge));
            }
        });
        return posts;
    }

    /** A new connection will read from this offset on. */
    void connected(long offset) {
        synchronized (this) {
            waiting.values().forEach(each -> each.sent = false);
        }
        continueAt(offset);
    }

    /** Any record has been read. */
    void passed(long offset) {
        continueAt(offset);
        nextOffset++;
    }

    void heard(Post.Purged post) {
        Waiting own;
        synchronized (this) {
            own = waiting.remove(post.id());
        }
        if (own == null) {
            cache.accept(post.purge());
        } else {
            own.back.complete(true);
        }
    }

    private void continueAt(long offset) {
        if (offset != nextOffset) {
            cache.accept(Purge.ALL);
        }
        nextOffset = offset;
    }
}
