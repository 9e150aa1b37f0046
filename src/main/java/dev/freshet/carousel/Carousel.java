package dev.freshet.carousel;

import com.google.common.util.concurrent.RateLimiter;
import dev.freshet.broadcast.Pushes;
import dev.freshet.geo.Area;
import dev.freshet.geo.AreaCodec;
import dev.freshet.geo.AreaLog;
import dev.freshet.geo.Cycle;
import dev.freshet.geo.Fragment;
import dev.freshet.geo.Plan;
import dev.freshet.report.Stamp;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/**
 * Sends the cycle over and over at a fixed rate, while anybody listens. Each subcycle is made afresh, and covers the
 * time since its last turn: so a cell's finest filter holds all that the coarser ones before it did.
 */
final class Carousel {
    private final AreaLog log;
    private final Surveyor surveyor;
    private final Audience<Area> audience;
    private final Optional<Transmitter> transmitter;
    private final RateLimiter rate;

    /** Where each subcycle of the last cycle ended, the oldest first. */
    private final Deque<Stamp> ends = new ArrayDeque<>();

    private int subcycle;

    Carousel(
            AreaLog log,
            Surveyor surveyor,
            Audience<Area> audience,
            Optional<Transmitter> transmitter,
            long bytesPerSecond) {
        this.log = log;
        this.surveyor = surveyor;
        this.audience = audience;
        this.transmitter = transmitter;
        // With a warm-up, however short, the limiter saves up no burst while idle.
        this.rate = RateLimiter.create((double) bytesPerSecond, Duration.ofMillis(1));
    }

    /** Sends one subcycle. */
    Duration turn() {
        if (audience.seats().isEmpty() && transmitter.isEmpty()) {
            ends.clear();
            return Duration.ofSeconds(1);
        }
        Plan plan = surveyor.plan();
        while (ends.size() < plan.layout().subcycles()) {
            ends.addLast(log.current());
        }
        Cycle cycle = log.cycle(ends.removeFirst(), plan);
        ends.addLast(cycle.to());
        for (Fragment fragment : cycle.fragments(subcycle)) {
            if (Thread.currentThread().isInterrupted()) {
                break;
            }
            send(fragment, plan);
        }
        subcycle = (subcycle + 1) % plan.layout().subcycles();
        return Duration.ZERO;
    }

    private void send(Fragment fragment, Plan plan) {
        byte[] message = AreaCodec.encode(fragment);
        byte[] event = Pushes.event(message);
        rate.acquire(Math.max(event.length, message.length + Seal.BYTES));
        transmitter.ifPresent(udp -> udp.send(message));
        for (Audience<Area>.Seat seat : audience.seats()) {
            if (fragment.concerns(plan, seat.wish)) {
                var unused = seat.offer(() -> event);
            }
        }
    }
}
