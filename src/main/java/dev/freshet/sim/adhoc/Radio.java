package dev.freshet.sim.adhoc;

import dev.freshet.sim.EventLoop;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/** One shared channel without collisions or loss, and the energy of a WaveLAN card as in the paper's Table 2. */
final class Radio {
    /** The headers of 802.11, IP and UDP. */
    static final int FRAME_BYTES = 34 + 20 + 8;

    private record Microjoules(double perByte, double perPacket) {}

    private static final Microjoules SEND = new Microjoules(1.9, 454);
    private static final Microjoules RECEIVE = new Microjoules(0.5, 356);
    private static final Microjoules BROADCAST = new Microjoules(1.9, 266);
    private static final Microjoules OVERHEAR = new Microjoules(0.5, 56);

    private final EventLoop loop;
    private final double bitsPerSecond;
    private final long[] busyUntil;
    private final double[] spent;
    private long packets;

    Radio(int nodes, double bitsPerSecond, EventLoop loop) {
        this.loop = loop;
        this.bitsPerSecond = bitsPerSecond;
        this.busyUntil = new long[nodes];
        this.spent = new double[nodes];
    }

    void broadcast(Links links, int from, int bytes, IntConsumer heardBy) {
        charge(from, BROADCAST, bytes);
        loop.at(transmit(links, from, from, bytes), () -> {
            for (int neighbour : links.neighboursOf(from)) {
                charge(neighbour, OVERHEAR, bytes);
                heardBy.accept(neighbour);
            }
        });
    }

    /** Sends a packet along a route, each node of which receives it whole before passing it on. */
    void send(Links links, List<Integer> route, int bytes, Runnable arrived) {
        relay(links, route, 1, bytes, arrived);
    }

    private void relay(Links links, List<Integer> route, int next, int bytes, Runnable arrived) {
        if (next == route.size()) {
            arrived.run();
            return;
        }
        charge(route.get(next - 1), SEND, bytes);
        charge(route.get(next), RECEIVE, bytes);
        loop.at(
                transmit(links, route.get(next - 1), route.get(next), bytes),
                () -> relay(links, route, next + 1, bytes, arrived));
    }

    /** Waits until both ends hear silence, and keeps all in the sender's range quiet. Returns when it ends. */
    private long transmit(Links links, int from, int to, int bytes) {
        packets++;
        long start = Math.max(loop.nanos(), Math.max(busyUntil[from], busyUntil[to]));
        long end = start + EventLoop.toNanos(Byte.SIZE * (bytes + FRAME_BYTES) / bitsPerSecond);
        busyUntil[from] = end;
        for (int neighbour : links.neighboursOf(from)) {
            busyUntil[neighbour] = Math.max(busyUntil[neighbour], end);
        }
        return end;
    }

    private void charge(int node, Microjoules cost, int bytes) {
        spent[node] += cost.perByte() * (bytes + FRAME_BYTES) + cost.perPacket();
    }

    void resetCounts() {
        packets = 0;
        Arrays.fill(spent, 0);
    }

    long packets() {
        return packets;
    }

    double millijoulesOf(int node) {
        return spent[node] / 1000;
    }
}
