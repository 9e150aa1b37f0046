package dev.freshet.testing;

import dev.freshet.core.Ticker;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** A clock that moves only when told, and by a nanosecond at each reading, as a real one does. */
public final class FakeClock implements Ticker {
    private final AtomicLong nanos = new AtomicLong();

    @Override
    public long nanos() {
        return nanos.incrementAndGet();
    }

    public void advance(Duration time) {
        nanos.addAndGet(time.toNanos());
    }
}
