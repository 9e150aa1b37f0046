package dev.freshet.sim.advice;

import dev.freshet.broadcast.Pushes;
import dev.freshet.client.Poll;
import dev.freshet.client.ReportClient;
import dev.freshet.report.Coding;
import dev.freshet.report.Report;
import dev.freshet.report.ReportCodec;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Schedule;
import dev.freshet.report.Stamp;
import dev.freshet.sim.Dice;
import dev.freshet.sim.EventLoop;
import dev.freshet.sim.Reports;
import dev.freshet.sim.Trial;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Plays a script against a real report log and a real client for each visitor, who acts as the worker does. */
final class Replay {
    /** The broadcaster's rest between pushes. */
    private static final double PUSH_PAUSE = 0.005;

    private final class Phone {
        /** The version of each copy, the least recently used first. */
        final Map<Integer, Integer> copies = new LinkedHashMap<>(16, 0.75f, true);

        /** The browser's own cache, from which a page that the worker has lost is revalidated. */
        final Map<Integer, Integer> seen = new HashMap<>();

        final ReportClient<Integer> client =
                new ReportClient<>(loop, ReportClient.TRUST, (page, why) -> copies.remove(page));
        long visibleUntil;
    }

    private final Script script;
    private final Schedule schedule;
    private final Trial trial;
    private final EventLoop loop;
    private final ReportLog log;
    private final int requestBytes;
    private final Map<Long, Phone> phones = new HashMap<>();
    private final Set<Phone> listeners = new LinkedHashSet<>();
    private final Bill bill = new Bill();
    private Stamp pushed;
    private boolean pushDue;

    Replay(Script script, Schedule schedule, long seed) {
        this.script = script;
        this.schedule = schedule;
        trial = new Trial(seed);
        loop = trial.loop();
        log = new ReportLog(schedule, loop, trial.dice("epochs")::nextLong);
        requestBytes = script.values().whole(Script.REQUEST_BYTES);
        pushed = log.current();
    }

    Bill run() {
        double rate = script.values().get(Script.UPDATE_RATE);
        double length = script.seconds() + script.values().get(Script.READING);
        loop.every(
                EventLoop.toSeconds(schedule.step().toNanos()),
                () -> log.due().map(Pushes::news).ifPresent(this::push));

        // The window fills from a stream of its own, so that the views meet the same updates under every schedule.
        double warmUp = EventLoop.toSeconds(schedule.span().toNanos());
        Dice earlier = trial.dice("warm-up");
        for (double left = warmUp; left > 0; ) {
            double gap = rate > 0 ? earlier.exponential(1 / rate) : left;
            loop.runFor(Math.min(gap, left));
            left -= gap;
            if (left > 0) {
                update(earlier);
            }
        }
        Dice updates = trial.dice("updates");
        loop.poisson(rate, updates, () -> update(updates));
        script.views().forEach(view -> loop.after((double) view.second(), () -> open(view)));
        loop.runFor(length);
        return bill;
    }

    private void update(Dice dice) {
        int page = dice.nextInt(script.sitePages());
        boolean viewed = page < script.names().size();
        if (viewed) {
            trial.oracle().update(page);
        }
        log.gone(viewed ? script.names().get(page) : new Eurl(new Dice(page).nextLong()));
        if (!pushDue) {
            pushDue = true;
            loop.after(PUSH_PAUSE, () -> {
                pushDue = false;
                push(log.since(pushed));
            });
        }
    }

    private void push(Report report) {
        pushed = report.stamp();
        listeners.removeIf(phone -> phone.visibleUntil <= loop.nanos());
        if (!listeners.isEmpty()) {
            byte[] encoded = ReportCodec.encode(report, Coding.COMPACT);
            Report heard = Reports.decode(encoded);
            bill.pushes += (long) listeners.size() * Pushes.event(encoded).length;
            for (Phone phone : listeners) {
                if (phone.client.pushed(heard) == ReportClient.Outcome.GAP) {
                    poll(phone);
                }
            }
        }
    }

    private void open(Script.Step view) {
        Phone phone = phones.computeIfAbsent(view.visitor(), visitor -> new Phone());
        if (view.last()) {
            phones.remove(view.visitor());
        }
        int current = trial.oracle().version(view.page());
        int body = phone.seen.getOrDefault(view.page(), -1) == current ? 0 : view.bytes();
        bill.withoutWorker += requestBytes + body;
        boolean worthAsking =
                phone.client.holds(view.page()) || phone.client.position().isEmpty();
        if (worthAsking && phone.client.distrust() != null) {
            poll(phone);
        }
        if (phone.client.mayServe(view.page())) {
            bill.hits++;
            trial.oracle()
                    .served(
                            view.page(),
                            Objects.requireNonNull(phone.copies.get(view.page())),
                            loop.nanos() - ReportClient.TRUST.toNanos());
        } else {
            bill.requests += requestBytes;
            bill.pages += body;
            keep(phone, view.page(), current);
        }
        listen(phone);
    }

    private void keep(Phone phone, int page, int version) {
        Eurl name = script.names().get(page);
        phone.seen.put(page, version);
        if (phone.client.keep(phone.client.beginFetch(), page, name, log.stored(name)) == null) {
            phone.copies.put(page, version);
        }
        if (phone.copies.size() > script.values().whole(Script.PHONE_PAGES)) {
            Integer oldest = phone.copies.keySet().iterator().next();
            phone.copies.remove(oldest);
            phone.client.forget(oldest);
        }
    }

    private void poll(Phone phone) {
        Poll poll = phone.client.ask();
        byte[] encoded = ReportCodec.encode(log.since(poll.since()), Coding.COMPACT);
        bill.requests += requestBytes;
        bill.polls += encoded.length;
        phone.client.polled(poll, Reports.decode(encoded), Duration.ZERO);
    }

    /** A held connection starts with the report after the phone's stamp. */
    private void listen(Phone phone) {
        long reading = EventLoop.toNanos(script.values().get(Script.READING));
        if (reading > 0 && phone.visibleUntil <= loop.nanos()) {
            byte[] encoded =
                    ReportCodec.encode(log.since(phone.client.position().orElse(null)), Coding.COMPACT);
            bill.requests += requestBytes;
            bill.pushes += Pushes.event(encoded).length;
            if (phone.client.pushed(Reports.decode(encoded)) == ReportClient.Outcome.GAP) {
                poll(phone);
            }
            listeners.add(phone);
        }
        phone.visibleUntil = loop.nanos() + reading;
    }
}
