package dev.freshet.sim.cell;

import dev.freshet.report.Report;
import dev.freshet.sim.EventLoop;
import java.util.ArrayDeque;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The channel from the server to its clients. It carries one packet at a time, and never breaks one off.
 * A packet is made when its turn comes, so nothing that a client hears is older than what it heard before.
 */
public final class Downlink {
    /** In falling priority. Within a lane it is first come, first served. */
    public enum Lane {
        REPORTS,
        URGENT,
        ORDINARY
    }

    /**
     * What goes on the air.
     *
     * @param arrival runs when the last bit is in
     */
    public record Packet(int bytes, Runnable arrival) {}

    private final EventLoop loop;
    private final double bitsPerSecond;
    private final Map<Lane, Queue<Supplier<Packet>>> waiting = new EnumMap<>(Lane.class);
    private final Set<Report.Kind> due = new HashSet<>();
    private double reportSeconds;
    private boolean busy;

    public Downlink(EventLoop loop, double bitsPerSecond) {
        this.loop = loop;
        this.bitsPerSecond = bitsPerSecond;
    }

    public void send(Lane lane, Supplier<Packet> packet) {
        waiting.computeIfAbsent(lane, first -> new ArrayDeque<>()).add(packet);
        if (!busy) {
            sendNext();
        }
    }

    /** Sends an IR at the end of each interval, and UIRs between. None is queued behind another of its kind. */
    public void broadcast(double interval, int reportsPerInterval, Function<Report.Kind, Packet> report) {
        var slot = new AtomicLong();
        loop.every(interval / reportsPerInterval, () -> {
            Report.Kind kind = slot.incrementAndGet() % reportsPerInterval == 0 ? Report.Kind.IR : Report.Kind.UIR;
            if (due.add(kind)) {
                send(Lane.REPORTS, () -> {
                    due.remove(kind);
                    return report.apply(kind);
                });
            }
        });
    }

    /** How long so many bytes are on the air. */
    public double seconds(int bytes) {
        return (double) bytes * Byte.SIZE / bitsPerSecond;
    }

    /** The air time of all the reports that have been started. */
    public double reportSeconds() {
        return reportSeconds;
    }

    private void sendNext() {
        for (Map.Entry<Lane, Queue<Supplier<Packet>>> lane : waiting.entrySet()) {
            if (!lane.getValue().isEmpty()) {
                busy = true;
                Lane taken = lane.getKey();
                Packet packet = lane.getValue().remove().get();
                reportSeconds += taken == Lane.REPORTS ? seconds(packet.bytes()) : 0;
                loop.after(seconds(packet.bytes()), () -> {
                    packet.arrival().run();
                    sendNext();
                });
                return;
            }
        }
        busy = false;
    }
}
