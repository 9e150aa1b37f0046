package dev.freshet.sim.counters;

import dev.freshet.lease.HotPages;
import dev.freshet.lease.Registers;
import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.sim.EventLoop;
import dev.freshet.sim.Values;
import dev.freshet.sim.cell.CellSetup;
import dev.freshet.sim.cell.Downlink;
import dev.freshet.sim.cell.Server;
import dev.freshet.upstream.Registrar;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/** A cell under the counter-based scheme, with Freshet's reports, registers and choice of hot pages. */
final class FreshetCell {
    private final Cell cell;
    private final Coding coding;
    private final boolean polls;
    private final Server server;
    private final Registrar registrar;
    private final List<RegisteredReader> readers;
    private int pushesWaiting;

    /** If clients poll, only the newest segment of each IR is broadcast, and no UIR. */
    FreshetCell(Cell cell, Coding coding, boolean polls) {
        Values values = cell.values;
        int clients = values.whole(Setup.CLIENTS);
        Duration lease = Duration.ofNanos(EventLoop.toNanos(values.get(Setup.LEASE)));
        Registers registers =
                new Registers(lease, clients, Integer.MAX_VALUE, cell.loop, new AtomicLong()::incrementAndGet);
        this.cell = cell;
        this.coding = coding;
        this.polls = polls;
        this.server = new Server(cell.trial, values);
        this.registrar = new Registrar(registers, server.reports());
        var upstream = new RegisteredReader.Upstream(server, registers, registrar, lease);
        this.readers = IntStream.range(0, clients)
                .mapToObj(number -> new RegisteredReader(cell, "client-" + number, upstream, polls))
                .toList();
    }

    void run() {
        registrar.catchUp();
        cell.downlink.broadcast(
                cell.values.get(CellSetup.INTERVAL),
                polls ? 1 : cell.values.whole(CellSetup.PER_INTERVAL),
                this::report);
        cell.run(readers, server::changed);
    }

    private Downlink.Packet report(Report.Kind kind) {
        Server.Coded report = polls ? server.newestOfIr() : server.issue(kind, coding);
        List<Eurl> hot = kind == Report.Kind.IR ? hotPages() : List.of();
        List<Integer> announced = hot.stream().map(server::page).toList();
        announced.forEach(page -> push(page, report.issuedNanos()));
        return new Downlink.Packet(
                report.bytes() + server.announce(hot), () -> readers.forEach(reader -> reader.hear(report, announced)));
    }

    private List<Eurl> hotPages() {
        registrar.catchUp();
        Map<Eurl, Integer> counts = registrar.takeChanged();
        return HotPages.choose(
                        counts.keySet(),
                        page -> counts.getOrDefault(page, 0),
                        page -> cell.pageBytes,
                        cell.values.whole(Setup.THRESHOLD),
                        cell.values.whole(Setup.PUSH_PAGES) - pushesWaiting,
                        Long.MAX_VALUE)
                .pages();
    }

    private void push(int page, long announcedNanos) {
        pushesWaiting++;
        boolean first = cell.values.whole(Setup.PUSH_FIRST) == 1;
        cell.downlink.send(first ? Downlink.Lane.URGENT : Downlink.Lane.ORDINARY, () -> {
            pushesWaiting--;
            Server.Copy copy = server.read(page);
            return new Downlink.Packet(
                    cell.pageBytes, () -> readers.forEach(reader -> reader.offer(copy, announcedNanos)));
        });
    }
}
