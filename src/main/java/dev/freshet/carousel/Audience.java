package dev.freshet.carousel;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.util.Collection;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.springframework.context.SmartLifecycle;

/**
 * Held connections. None has a queue: while its socket is full, it misses what is sent.
 *
 * @param <T> what each has asked for
 */
final class Audience<T> implements SmartLifecycle {
    /** One connection. */
    final class Seat implements WriteListener, AsyncListener {
        final T wish;
        private final AsyncContext context;
        private final ServletOutputStream out;
        private boolean started;
        private boolean unflushed = true;

        private Seat(AsyncContext context, T wish) throws IOException {
            this.context = context;
            this.out = context.getResponse().getOutputStream();
            this.wish = wish;
        }

        /** Sends an event if the socket has room, and says whether it did. The event is made only then. */
        boolean offer(Supplier<byte[]> event) {
            try {
                synchronized (this) {
                    if (!started || !seats.contains(this) || !out.isReady()) {
                        return false;
                    }
                    out.write(event.get());
                    unflushed = true;
                    flush();
                    return true;
                }
            } catch (IOException | IllegalStateException gone) {
                close();
                return false;
            }
        }

        @Override
        public synchronized void onWritePossible() throws IOException {
            started = true;
            flush();
            onRoom.run();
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
            leave();
        }

        @Override
        public void onStartAsync(AsyncEvent event) {}

        private void flush() throws IOException {
            if (unflushed && out.isReady()) {
                unflushed = false;
                out.flush();
            }
        }

        private synchronized boolean leave() {
            return seats.remove(this);
        }

        private void close() {
            if (leave()) {
                try {
                    context.complete();
                } catch (IllegalStateException ended) {
                    // The container has ended the request already.
                }
            }
        }
    }

    private final Set<Seat> seats = ConcurrentHashMap.newKeySet();
    private final int limit;
    private volatile Runnable onRoom = () -> {};
    private volatile boolean running;

    Audience(int limit) {
        this.limit = limit;
    }

    /** Names who is told when a connection can take an event. It may only wake another thread. */
    void onRoom(Runnable listener) {
        onRoom = listener;
    }

    boolean hasRoom() {
        return running && seats.size() < limit;
    }

    void admit(AsyncContext context, T wish) throws IOException {
        Seat seat = new Seat(context, wish);
        seats.add(seat);
        context.setTimeout(0);
        context.addListener(seat);
        seat.out.setWriteListener(seat);
    }

    Collection<Seat> seats() {
        return seats;
    }

    @Override
    public void start() {
        running = true;
    }

    /** Runs before the server's graceful shutdown, which would otherwise wait for the held connections. */
    @Override
    public void stop() {
        running = false;
        seats.forEach(Seat::close);
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
