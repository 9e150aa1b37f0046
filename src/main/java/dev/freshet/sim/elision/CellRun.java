package dev.freshet.sim.elision;

import static dev.freshet.sim.elision.Workload.CACHE_SIZE;
import static dev.freshet.sim.elision.Workload.CLIENTS;
import static dev.freshet.sim.elision.Workload.DURATION;
import static dev.freshet.sim.elision.Workload.QUERY_RATE;
import static dev.freshet.sim.elision.Workload.UPDATE_RATE;

import dev.freshet.broadcast.Pushes;
import dev.freshet.report.Report;
import dev.freshet.report.ReportCodec;
import dev.freshet.report.Schedule;
import dev.freshet.report.Stamp;
import dev.freshet.sim.Dice;
import dev.freshet.sim.EventLoop;
import dev.freshet.sim.Reports;
import dev.freshet.sim.Trial;
import dev.freshet.sim.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of a {@link Cell}. Clients hear what was decoded from the very bytes that are counted. */
final class CellRun {
    interface Readers {
        Reader create(Server server, Trial trial, int capacity);
    }

    /** Those who listen to one scheme, and what it has cost each of them since the warm-up. */
    private static final class Audience {
        final Scheme scheme;
        final List<Reader> readers = new ArrayList<>();
        long bytes;
        long earlierDrops;

        Audience(Scheme scheme) {
            this.scheme = scheme;
        }

        void send(Report report) {
            byte[] encoded = ReportCodec.encode(report, scheme.coding());
            bytes += scheme == Scheme.STREAM ? Pushes.event(encoded).length : encoded.length;
            Report heard = Reports.decode(encoded);
            readers.forEach(reader -> reader.hear(heard));
        }

        long drops() {
            return readers.stream().mapToLong(Reader::needlessDrops).sum() - earlierDrops;
        }
    }

    private final Values values;
    private final Trial trial;
    private final Workload site;
    private final Schedule schedule;
    private final Server server;
    private final List<Reader> readers = new ArrayList<>();
    private final List<Audience> audiences =
            Stream.of(Scheme.values()).map(Audience::new).toList();
    private @Nullable Stamp pushed;
    private long updated;
    private long queried;

    CellRun(Values values, Trial trial, Readers factory) {
        this.values = values;
        this.trial = trial;
        site = Workload.of(values);
        schedule = Workload.schedule(values, values.whole(Workload.PER_INTERVAL));
        server = new Server(site.pages(), schedule, trial);
        for (int i = 0; i < values.whole(CLIENTS); i++) {
            Reader reader = factory.create(server, trial, values.whole(CACHE_SIZE));
            reader.fill(site, trial.dice("caches"));
            readers.add(reader);
            audiences.get(i % audiences.size()).readers.add(reader);
        }
    }

    void run() {
        EventLoop loop = trial.loop();
        Dice queries = trial.dice("queries");
        Dice updates = trial.dice("updates");
        loop.poisson(
                readers.size() * values.get(QUERY_RATE),
                queries,
                () -> readers.get(queries.nextInt(readers.size())).query(site.draw(queries)));
        loop.poisson(values.get(UPDATE_RATE), updates, () -> update(site.draw(updates)));
        loop.every(
                EventLoop.toSeconds(schedule.step().toNanos()),
                () -> server.log().due().ifPresent(this::publish));
        double interval = EventLoop.toSeconds(schedule.interval().toNanos());

        loop.runFor(interval * schedule.window());
        for (Audience audience : audiences) {
            audience.bytes = 0;
            audience.earlierDrops = audience.drops();
        }
        double intervals = Math.max(1, Math.floor(values.get(DURATION) / interval));
        loop.runFor(intervals * interval);

        for (Audience audience : audiences) {
            trial.record(audience.scheme.bytes(), audience.bytes / intervals);
            trial.record(audience.scheme.needlessDrops(), audience.drops() / intervals / audience.readers.size());
        }
        trial.record(Cell.QUERIED_PERCENT, 100.0 * queried / updated);
    }

    private void update(int page) {
        server.update(page);
        Report delta = server.log().since(pushed);
        pushed = delta.stamp();
        publish(delta);
    }

    private void publish(Report report) {
        if (report.kind() == Report.Kind.IR) {
            updated += report.updated();
            queried += report.queried();
        }
        for (Audience audience : audiences) {
            if (audience.scheme.hears(report.kind())) {
                audience.send(
                        switch (audience.scheme) {
                            case PERFECT -> server.perfect(report);
                            case STREAM -> report.kind() == Report.Kind.DELTA ? report : Pushes.news(report);
                            default -> report;
                        });
            }
        }
    }
}
