package dev.freshet.proxy;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** The WebSockets and event streams that are open: bounded in number, and closed at a stop. */
final class OpenStreams {
    private final Set<Place> places = new HashSet<>();
    private final int limit;
    private boolean stopping;

    OpenStreams(int limit) {
        this.limit = limit;
    }

    /** Holds a place for a stream, until {@link Place#release}. */
    synchronized Place reserve() throws ProxyException {
        if (stopping || places.size() >= limit) {
            throw new ProxyException(ProxyReason.ORIGIN_BUSY, null);
        }
        var place = new Place();
        places.add(place);
        return place;
    }

    synchronized int count() {
        return places.size();
    }

    void closeAll() {
        List<Place> open;
        synchronized (this) {
            stopping = true;
            open = List.copyOf(places);
        }
        open.forEach(place -> place.stopped.complete(null));
    }

    final class Place {
        private final CompletableFuture<Void> stopped = new CompletableFuture<>();

        void atStop(Runnable close) {
            var unused = stopped.thenRun(close);
        }

        void release() {
            synchronized (OpenStreams.this) {
                places.remove(this);
            }
        }
    }
}
