package dev.freshet.attribution;

import dev.freshet.cache.Render;
import dev.freshet.capture.Observation;
import dev.freshet.capture.Sender;
import dev.freshet.store.Page;
import dev.freshet.testing.Pages;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * A busy site in simulated time, and an oracle that knows which rows each render really used. Pages choose their
 * statements by what they have read, signed-in visitors run the same ones, and workers poll.
 */
final class SimulatedSite {
    private static final int PAGES = 60;
    private static final int MENU = 1;
    private static final int LISTS = 1_000;
    private static final int PEOPLE = 5_000;
    private static final int SESSIONS = 6_000;
    private static final int LONGEST_FEED_DELAY = 40;
    private static final String POLL = "select 1 from job for update skip locked";

    /** A mistake that the oracle must catch. */
    enum Fault {
        NONE,
        /** Two renders are compared although a commit came between them. */
        EVIDENCE_NEVER_LAPSES,
        /** Any two renders count as the same page. */
        BODIES_NOT_COMPARED,
        /** A statement is heard only when it is sent. */
        ANSWERS_NOT_HEARD
    }

    /** What the seed decides. */
    record Traits(
            int renderMillis, boolean ids, boolean workersShareThePool, boolean visitorsGoRound, boolean busyWorkers) {}

    private record Event(long millis, long order, Runnable action) {}

    /** A render, and what it has truly used so far. */
    private final class Making {
        final String target;
        final Render render;
        final Sender connection = pool.isEmpty() ? Sender.opened("site", "") : pool.pop();
        final List<Integer> rows = new ArrayList<>();
        final StringBuilder body = new StringBuilder();
        boolean untrackable;

        Making(String target, Render render) {
            this.target = target;
            this.render = render;
        }

        void read(String sql, int row, IntConsumer next) {
            after(1 + random.nextInt(traits.renderMillis() / 2), () -> {
                run(sql);
                rows.add(row);
                next.accept(version(row));
            });
        }

        void run(String sql) {
            gateway.run(connection, sql, traits.ids() ? new String[] {render.id()} : new String[0]);
        }
    }

    final Traits traits;
    final List<String> lost = new ArrayList<>();
    int requests;
    int hits;

    private final Random random;
    private final Fault fault;
    private final PlayedGateway gateway;
    private final PriorityQueue<Event> events =
            new PriorityQueue<>(Comparator.comparingLong(Event::millis).thenComparingLong(Event::order));
    private final Deque<Sender> pool = new ArrayDeque<>();
    private final Map<Integer, Integer> versions = new HashMap<>();
    private final IdentityHashMap<Page, Making> madeBy = new IdentityHashMap<>();
    private final Deque<Page> toLookAt = new ArrayDeque<>();
    private final List<IntConsumer> waitingForMenu = new ArrayList<>();
    private long now;
    private long order;

    SimulatedSite(long seed, Fault fault) {
        this.random = new Random(seed);
        this.fault = fault;
        this.gateway = new PlayedGateway(fault != Fault.EVIDENCE_NEVER_LAPSES);
        this.traits = new Traits(
                (seed & 1) == 0 ? 60 : 300, (seed & 2) != 0, (seed & 4) != 0, (seed & 8) != 0, (seed & 20) == 16);
    }

    /** Hits are counted in the second half. */
    SimulatedSite run(Duration length) {
        for (int client = 0; client < 10; client++) {
            browse();
        }
        signedIn();
        signedIn();
        for (int worker = 0; worker < (traits.busyWorkers() ? 4 : 1); worker++) {
            poll(Sender.opened("worker", ""));
        }
        write();
        lookAgain();
        after((int) length.toMillis() / 2, () -> {
            requests = 0;
            hits = 0;
        });
        while (events.element().millis() < length.toMillis()) {
            Event next = events.remove();
            gateway.clock.advance(Duration.ofMillis(next.millis() - now));
            now = next.millis();
            next.action().run();
        }
        return this;
    }

    long trials() {
        return gateway.attribution.trials().count();
    }

    private void after(int millis, Runnable action) {
        events.add(new Event(now + millis, order++, action));
    }

    private int version(int row) {
        return versions.getOrDefault(row, 0);
    }

    private void browse() {
        after(20 + random.nextInt(200), () -> {
            int page = (int) (PAGES * Math.pow(random.nextDouble(), 2));
            boolean odd = random.nextInt(12) == 0;
            String target = odd
                    ? List.of("/clock", "/jobs", "/lucky", "/menu/1", "/menu/2").get(random.nextInt(5))
                    : "/post/slug-" + page;
            requests += odd ? 0 : 1;
            if (gateway.stored(target).isPresent()) {
                hits += odd ? 0 : 1;
                browse();
                return;
            }
            make(target, making -> {
                if (gateway.finish(making.render, shown(making)).equals("stored")) {
                    Page stored = gateway.stored(target).orElseThrow();
                    madeBy.put(stored, making);
                    toLookAt.push(stored);
                    audit(stored);
                }
                browse();
            });
        });
    }

    private String shown(Making making) {
        return fault == Fault.BODIES_NOT_COMPARED ? "" : making.body.toString();
    }

    private void make(String target, Consumer<Making> done) {
        // The tracker would sleep through a trial's lead, so the trial is opened here, in simulated time.
        Trials.Trial trial = gateway.attribution.trials().open(Pages.resource(target));
        Runnable start = () -> {
            Making making = new Making(target, gateway.fill(target));
            program(
                    making,
                    () -> after(1 + traits.renderMillis() / 4, () -> {
                        pool.push(making.connection);
                        if (trial != null) {
                            trial.close();
                        }
                        done.accept(making);
                    }));
        };
        if (trial == null) {
            start.run();
        } else {
            after((int) trial.lead().toMillis(), start);
        }
    }

    private void program(Making page, Runnable end) {
        switch (page.target) {
            case "/clock" -> {
                page.untrackable = true;
                page.body.append(now / 5_000);
                after(traits.renderMillis(), end);
            }
            case "/jobs" ->
                page.read("select * from queue where id = 2", 2, queue -> {
                    page.run(POLL);
                    page.untrackable = true;
                    end.run();
                });
            case "/lucky" ->
                page.read("select * from draw where id = 3", 3, draw -> {
                    int person = PEOPLE + random.nextInt(6);
                    page.read("select * from person where id = " + person, person, version -> {
                        page.body.append(person).append(' ').append(version);
                        end.run();
                    });
                });
            case "/menu/1", "/menu/2" ->
                page.read(
                        "select * from banner where id = 4",
                        4,
                        banner -> shareMenu(page, menu -> {
                            page.rows.add(MENU);
                            page.body.append(menu);
                            end.run();
                        }));
            default -> post(page, Integer.parseInt(page.target.substring("/post/slug-".length())), end);
        }
    }

    /** The post's version is not shown. It says which list to read, and whether to read a person too. */
    private void post(Making page, int post, Runnable end) {
        page.read(
                "select * from post where slug = 'slug-" + post + "' and id = " + (100 + post), 100 + post, version -> {
                    int list = LISTS + 3 * post + version % 3;
                    page.read("select * from list where id = " + list, list, items -> {
                        page.body.append(items);
                        if ((post + version) % 4 == 0) {
                            int person = PEOPLE + post % 6;
                            page.read("select * from person where id = " + person, person, age -> {
                                page.body.append(age == 0 ? "" : age);
                                end.run();
                            });
                        } else {
                            end.run();
                        }
                    });
                });
    }

    /** One slow statement answers all who ask meanwhile. Signed-in visitors start it too. */
    private void shareMenu(Making asker, IntConsumer next) {
        waitingForMenu.add(next);
        if (waitingForMenu.size() > 1) {
            return;
        }
        long sent = gateway.clock.nanos();
        int version = version(MENU);
        Observation statement = gateway.statement(
                asker.connection,
                "select * from menu where id = " + MENU,
                traits.ids() ? new String[] {asker.render.id()} : new String[0]);
        gateway.attribution.observe(statement);
        after(400, () -> {
            if (fault != Fault.ANSWERS_NOT_HEARD) {
                gateway.attribution.answered(statement, sent);
            }
            List<IntConsumer> waiting = List.copyOf(waitingForMenu);
            waitingForMenu.clear();
            waiting.forEach(one -> one.accept(version));
        });
    }

    private void signedIn() {
        after(10 + random.nextInt(200), () -> {
            Render render = gateway.pass("/account");
            if (traits.visitorsGoRound()) {
                render.close();
            }
            Making visit = new Making("/account", render);
            int session = SESSIONS + random.nextInt(10);
            int other = random.nextBoolean() ? PEOPLE + random.nextInt(6) : LISTS + random.nextInt(3 * PAGES);
            Runnable end = () -> {
                commit(session);
                pool.push(visit.connection);
                render.close();
                signedIn();
            };
            visit.read(
                    "select * from session where id = " + session,
                    session,
                    seen -> visit.read(
                            "select * from " + (other >= PEOPLE ? "person" : "list") + " where id = " + other,
                            other,
                            version -> {
                                if (random.nextInt(6) == 0) {
                                    shareMenu(visit, menu -> end.run());
                                } else {
                                    end.run();
                                }
                            }));
        });
    }

    private void poll(Sender own) {
        // A busy worker asks for the next job as soon as it has done one.
        after(traits.busyWorkers() ? 1 + (int) (80 * random.nextExponential()) : 50 + random.nextInt(100), () -> {
            Sender connection = traits.workersShareThePool() && !pool.isEmpty() ? pool.pop() : own;
            gateway.run(connection, POLL);
            resume(gateway.attribution.pause(connection), () -> {
                if (!connection.equals(own)) {
                    pool.push(connection);
                }
                poll(own);
            });
        });
    }

    private void resume(CompletableFuture<?> pause, Runnable next) {
        if (pause == null || pause.isDone()) {
            next.run();
        } else {
            after(5, () -> resume(pause, next));
        }
    }

    private void write() {
        after(random.nextInt(700), () -> {
            commit(
                    switch (random.nextInt(12)) {
                        case 0 -> 3 + random.nextInt(2);
                        case 1 -> random.nextInt(4) == 0 ? PEOPLE + random.nextInt(6) : MENU;
                        case 2, 3 -> LISTS + random.nextInt(3 * PAGES);
                        default -> 100 + random.nextInt(PAGES);
                    });
            write();
        });
    }

    private void commit(int row) {
        versions.merge(row, 1, Integer::sum);
        after(random.nextInt(LONGEST_FEED_DELAY), () -> gateway.announce(row));
    }

    private void lookAgain() {
        after(200, () -> {
            Page page = toLookAt.poll();
            if (page == null || gateway.manager.footprints(page).isEmpty()) {
                lookAgain();
                return;
            }
            make(page.resource().url().typeA(), making -> {
                making.render.compareWith(page, PlayedGateway.likeness(shown(making)));
                audit(page);
                lookAgain();
            });
        });
    }

    /** Once the feed has told of all that the render can have seen, a page that is still stored must have every row. */
    private void audit(Page page) {
        after(LONGEST_FEED_DELAY + 1, () -> {
            Making truth = madeBy.get(page);
            if (!gateway.manager.footprints(page).isEmpty()
                    && (truth.untrackable || !gateway.rowsOf(truth.target).containsAll(truth.rows))) {
                lost.add(now + " ms: " + truth.target + " used " + truth.rows + ", and has "
                        + gateway.rowsOf(truth.target));
            }
        });
    }
}
