package dev.freshet.carousel;

import dev.freshet.broadcast.HeldConnection;
import jakarta.servlet.AsyncContext;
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
    final class Seat extends HeldConnection {
        final T wish;

        private Seat(AsyncContext context, T wish) throws IOException {
            super(context);
            this.wish = wish;
        }

        /** Sends an event if the socket has room, and says whether it did. The event is made only then. */
        boolean offer(Supplier<byte[]> event) {
            try {
                synchronized (this) {
                    boolean fits = super.hasRoom();
                    if (fits) {
                        write(event.get());
                    }
                    return fits;
                }
            } catch (IOException | IllegalStateException gone) {
                close();
                return false;
            }
        }

        @Override
        protected void onRoom() {
            onRoom.run();
        }

        @Override
        protected void onClosed() {
            seats.remove(this);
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
        seat.start();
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
