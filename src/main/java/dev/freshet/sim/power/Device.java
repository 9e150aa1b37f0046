package dev.freshet.sim.power;

import dev.freshet.client.Poll;
import dev.freshet.client.ReportClient;
import dev.freshet.prefetch.Demand;
import dev.freshet.prefetch.Policy;
import dev.freshet.prefetch.Usage;
import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.sim.Dice;
import dev.freshet.sim.EventLoop;
import dev.freshet.sim.PageNames;
import dev.freshet.sim.Values;
import dev.freshet.sim.cell.CellSetup;
import dev.freshet.sim.cell.Downlink;
import dev.freshet.sim.cell.Server;
import dev.freshet.sim.cell.Shelf;
import dev.freshet.upstream.Messages;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntSupplier;

/** A client on a battery. Freshet's client keeps its copies, and Freshet's table of demand feeds its policy. */
final class Device {
    /** The default of {@code freshet.prefetch.validation-delay}. */
    private static final Duration POLL_DELAY = Duration.ofMillis(1);

    /** Entries go when the cache replaces them, and not by age. */
    private static final Duration NEVER = Duration.ofDays(36_500);

    private enum State {
        THINKING,
        VALIDATING,
        FETCHING
    }

    /** A stateless server is told of no entry. */
    private static final class Unregistered implements Demand.Listener {
        @Override
        public void added(Eurl page) {}

        @Override
        public void refetched(Eurl page) {}

        @Override
        public void discarded(Eurl page) {}
    }

    private final Station station;
    private final Readings readings;
    private final EventLoop loop;
    private final Dice dice;
    private final IntSupplier popular;
    private final Battery battery;
    private final Shelf shelf;
    private final Demand<Integer> demand;
    private final ReportClient<Integer> client;
    private final Policy policy;
    private final boolean prefetches;
    private final Set<Integer> prefetching = new HashSet<>();
    private State state = State.THINKING;
    private int page;
    private long askedNanos;
    private long requestedNanos;
    private boolean off;

    Device(Station station, Marking marking, Readings readings) {
        Values values = station.values;
        int cache = values.whole(Setup.CACHE);
        Duration halfStep = Duration.ofNanos(
                EventLoop.toNanos(values.get(CellSetup.INTERVAL) / values.get(CellSetup.PER_INTERVAL) / 2));
        this.station = station;
        this.readings = readings;
        this.loop = station.trial.loop();
        this.dice = station.trial.dice("readers").fork();
        this.popular = dice.zipf(values.whole(Setup.PAGES), values.get(Setup.SKEW));
        this.battery = new Battery(values);
        this.shelf = new Shelf(cache, false);
        this.demand = new Demand<>(cache + 1, NEVER, loop, new Unregistered());
        this.client = new ReportClient<>(loop, ReportClient.TRUST, (dropped, reason) -> {
            shelf.invalidate(dropped);
            demand.invalidated(dropped);
        });
        this.prefetches = marking != Marking.NONE;
        this.policy = marking.policy(values, station.delivery == Delivery.FRESHET ? POLL_DELAY : halfStep, loop);
    }

    Battery battery() {
        return battery;
    }

    void start() {
        client.pushed(station.server.delta(null).report());
        loop.every(station.values.get(Setup.CYCLE), demand::endCycle);
        think();
    }

    /** It wakes for each IR with its list, and for a UIR if a query waits. */
    void hear(Server.Coded coded, Set<Integer> listed, int bytes) {
        boolean isIr = coded.report().kind() == Report.Kind.IR;
        boolean awaited =
                state == State.VALIDATING && station.delivery != Delivery.FRESHET && askedNanos <= coded.issuedNanos();
        if (isOff() || !(isIr || awaited)) {
            return;
        }
        battery.receive(bytes);
        if (client.pushed(coded.report()) == ReportClient.Outcome.APPLIED && awaited) {
            lookUp();
        }
        if (isIr && prefetches) {
            prefetch(listed);
        }
    }

    /** A page is on the air. The device dozes through it, unless a query waits for it or it was claimed. */
    void offer(Server.Copy copy) {
        boolean answers = state == State.FETCHING && page == copy.page() && askedNanos <= copy.readNanos();
        boolean claimed = prefetching.remove(copy.page());
        if (isOff() || !(answers || claimed)) {
            return;
        }
        int bytes = station.bytes(copy.page());
        battery.receive(bytes);
        Eurl name = PageNames.eurl(copy.page());
        if (client.keep(client.beginFetch(), copy.page(), name, copy.stamp()) == null) {
            shelf.fill(copy.page(), copy.version(), copy.stamp().counter());
            demand.stored(copy.page(), name, bytes, Duration.ofNanos(loop.nanos() - requestedNanos));
        }
        if (answers) {
            answer(copy.version(), false);
        } else {
            readings.prefetched();
        }
    }

    private boolean isOff() {
        if (!off && battery.isFlat()) {
            off = true;
            readings.wentFlat();
        }
        return off;
    }

    private void think() {
        state = State.THINKING;
        loop.after(dice.exponential(station.values.get(Setup.THINK)), this::ask);
    }

    /** As in the paper's cost model, a page that is known to be missing is asked for without waiting for a report. */
    private void ask() {
        if (isOff()) {
            return;
        }
        page = popular.getAsInt();
        askedNanos = loop.nanos();
        shelf.use(page).ifPresent(replaced -> {
            client.forget(replaced);
            demand.discard(replaced);
            prefetching.remove(replaced);
        });
        state = State.VALIDATING;
        if (!client.holds(page)) {
            request();
        } else if (station.delivery == Delivery.FRESHET) {
            poll();
        }
    }

    private void poll() {
        Poll poll = client.ask();
        battery.send(poll.query(Coding.COMPACT).length());
        station.downlink.send(Downlink.Lane.REPORTS, () -> {
            Server.Coded delta = station.server.delta(poll.since());
            return new Downlink.Packet(delta.bytes(), () -> {
                battery.receive(delta.bytes());
                client.polled(poll, delta.report(), Duration.ZERO);
                lookUp();
            });
        });
    }

    private void lookUp() {
        shelf.version(page).ifPresentOrElse(version -> answer(version, true), this::request);
    }

    private void request() {
        int wanted = page;
        state = State.FETCHING;
        requestedNanos = loop.nanos();
        List<Eurl> names = sendWants(List.of(wanted));
        if (station.delivery == Delivery.LISTED) {
            station.list.request(names);
        } else {
            station.downlink.send(Downlink.Lane.URGENT, () -> station.page(wanted, List.of(this)));
        }
    }

    private void answer(int version, boolean hit) {
        demand.accessed(page);
        double delay = station.answers.add(page, version, askedNanos, hit);
        readings.answered(delay / station.downlink.seconds(station.bytes(page)), battery.gauge());
        think();
    }

    /** Claims the marked invalid entries that are listed. Where misses do not fill the list, it asks for the others. */
    private void prefetch(Set<Integer> listed) {
        boolean asks = station.delivery != Delivery.LISTED;
        Set<Integer> missing = demand.missing().keySet();
        missing.removeIf(each -> (state == State.FETCHING && each == page) || !(asks || listed.contains(each)));
        Map<Integer, Usage> usage = missing.isEmpty() ? Map.of() : demand.usage();
        List<Integer> unlisted = new ArrayList<>();
        for (Integer marked : policy.mark(usage, battery.gauge())) {
            if (!missing.contains(marked)) {
                continue;
            }
            if (!listed.contains(marked)) {
                unlisted.add(marked);
            } else if (demand.claim(marked)) {
                prefetching.add(marked);
            }
        }
        if (!unlisted.isEmpty()) {
            station.list.request(sendWants(unlisted));
        }
    }

    private List<Eurl> sendWants(List<Integer> pages) {
        List<Eurl> names = pages.stream().map(station.server::name).toList();
        battery.send(Messages.write(new Messages.Wants(names)).length);
        return names;
    }
}
