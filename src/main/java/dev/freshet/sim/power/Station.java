package dev.freshet.sim.power;

import com.google.common.collect.ImmutableSet;
import dev.freshet.prefetch.BroadcastList;
import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.sim.Dice;
import dev.freshet.sim.Trial;
import dev.freshet.sim.Values;
import dev.freshet.sim.cell.Answers;
import dev.freshet.sim.cell.CellSetup;
import dev.freshet.sim.cell.Downlink;
import dev.freshet.sim.cell.Server;
import dev.freshet.url.Eurl;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The stateless server, its channel, and the devices that listen to it. */
final class Station {
    private static final int RESTLESS_EVERY = 5;
    private static final double GOLDEN = 0.618_033_988_749_895;

    final Values values;
    final Trial trial;
    final Delivery delivery;
    final Server server;
    final Downlink downlink;
    final Answers answers;
    final BroadcastList list;
    final List<Device> devices = new ArrayList<>();
    private final int[] sizes;
    private int listedWaiting;

    Station(Values values, Trial trial, Delivery delivery) {
        this.values = values;
        this.trial = trial;
        this.delivery = delivery;
        this.server = new Server(trial, values);
        this.downlink = new Downlink(trial.loop(), values.get(Setup.BANDWIDTH));
        this.answers = new Answers(trial);
        this.list = new BroadcastList(values.whole(Setup.PAGES));
        double least = values.get(Setup.LEAST_BYTES);
        double spread = values.get(Setup.MOST_BYTES) / least;
        // Even on a log scale, unrelated to popularity, and the same under every seed.
        this.sizes = IntStream.rangeClosed(1, values.whole(Setup.PAGES))
                .map(rank -> (int) (least * StrictMath.pow(spread, rank * GOLDEN % 1)))
                .toArray();
    }

    void start() {
        int reports = delivery == Delivery.FRESHET ? 1 : values.whole(CellSetup.PER_INTERVAL);
        downlink.broadcast(values.get(CellSetup.INTERVAL), reports, this::report);
        Dice dice = trial.dice("updates");
        double restless = values.get(Setup.RESTLESS);
        trial.loop().poisson(1 / values.get(Setup.UPDATE_GAP), dice, () -> {
            boolean toRestless = dice.chance(restless) && sizes.length >= RESTLESS_EVERY;
            int page;
            do {
                page = dice.nextInt(sizes.length);
            } while ((page % RESTLESS_EVERY == RESTLESS_EVERY / 2) != toRestless);
            trial.oracle().update(page);
            server.changed(page);
        });
    }

    int bytes(int page) {
        return sizes[page];
    }

    /** Sends a page, which each of these devices takes if it wants it. */
    Downlink.Packet page(int page, List<Device> to) {
        Server.Copy copy = server.read(page);
        return new Downlink.Packet(bytes(page), () -> to.forEach(device -> device.offer(copy)));
    }

    private Downlink.Packet report(Report.Kind kind) {
        Server.Coded report = delivery == Delivery.FRESHET ? server.newestOfIr() : server.issue(kind, Coding.ELIDED);
        List<Eurl> names = kind == Report.Kind.IR ? list.take(name -> findRoom()) : List.of();
        Set<Integer> listed = names.stream().map(server::page).collect(ImmutableSet.toImmutableSet());
        for (int page : listed) {
            downlink.send(Downlink.Lane.ORDINARY, () -> {
                listedWaiting--;
                return page(page, devices);
            });
        }
        int bytes = report.bytes() + server.announce(names);
        return new Downlink.Packet(bytes, () -> devices.forEach(device -> device.hear(report, listed, bytes)));
    }

    private boolean findRoom() {
        boolean fits = listedWaiting < values.whole(Setup.PUSH_PAGES);
        listedWaiting += fits ? 1 : 0;
        return fits;
    }
}
