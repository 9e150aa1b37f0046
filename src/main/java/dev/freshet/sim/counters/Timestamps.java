package dev.freshet.sim.counters;

import com.google.common.collect.Lists;
import dev.freshet.core.Ticker;
import dev.freshet.sim.cell.Shelf;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * TS, after Barbara and Imielinski: the time, then each page that changed within the window with the time of
 * its last change, the newest first. Numbers have 32 bits, and times are in milliseconds.
 */
final class Timestamps implements Baseline {
    private record Window(long stamp, long spanMillis, ByteBuffer report) implements Heard {
        @Override
        public void apply(long lastStamp, Shelf shelf) {
            if (stamp - lastStamp > spanMillis) {
                shelf.invalidateAll();
                return;
            }
            for (int at = Integer.BYTES; at < report.limit(); at += 2 * Integer.BYTES) {
                long changed = Integer.toUnsignedLong(report.getInt(at + Integer.BYTES));
                if (changed < lastStamp) {
                    return;
                }
                shelf.invalidateUpTo(report.getInt(at), changed);
            }
        }
    }

    private final Ticker ticker;
    private final long spanMillis;

    /** The oldest first. */
    private final Map<Integer, Long> changes = new LinkedHashMap<>();

    Timestamps(Ticker ticker, double spanSeconds) {
        this.ticker = ticker;
        this.spanMillis = Math.round(spanSeconds * 1000);
    }

    @Override
    public void changed(int page) {
        changes.remove(page);
        changes.put(page, stamp());
    }

    @Override
    public long stamp() {
        return TimeUnit.NANOSECONDS.toMillis(ticker.nanos());
    }

    @Override
    public byte[] encode() {
        long now = stamp();
        changes.values().removeIf(changed -> changed < now - spanMillis);
        ByteBuffer report =
                ByteBuffer.allocate(Integer.BYTES * (1 + 2 * changes.size())).putInt((int) now);
        for (Map.Entry<Integer, Long> change : Lists.reverse(new ArrayList<>(changes.entrySet()))) {
            report.putInt(change.getKey()).putInt(change.getValue().intValue());
        }
        return report.array();
    }

    @Override
    public Heard decode(byte[] bytes) {
        ByteBuffer report = ByteBuffer.wrap(bytes);
        return new Window(Integer.toUnsignedLong(report.getInt(0)), spanMillis, report);
    }
}
