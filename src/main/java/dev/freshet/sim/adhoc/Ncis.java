package dev.freshet.sim.adhoc;

import static dev.freshet.sim.adhoc.World.SERVER;

import com.google.common.collect.Lists;
import dev.freshet.mesh.Edition;
import dev.freshet.mesh.HopBound;
import dev.freshet.mesh.Message;
import dev.freshet.mesh.Paths;
import dev.freshet.mesh.Paths.Path;
import dev.freshet.mesh.Searches;
import dev.freshet.sim.Dice;
import dev.freshet.sim.PageNames;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries the messages of {@code dev.freshet.mesh} by radio. Every decision is that package's. */
final class Ncis {
    /** The defaults of an edge. */
    private static final Duration WAIT = Duration.ofMillis(750);

    private static final int RATE = 500;

    private final World world;
    private final boolean cachesPaths;
    private final List<Searches> searches;
    private final List<Paths<Integer>> paths;

    /** The pages that have been asked for, by the names that messages give them. */
    private final Map<Eurl, Integer> numbers = new HashMap<>();

    Ncis(World world, boolean cachesPaths) {
        this.world = world;
        this.cachesPaths = cachesPaths;
        Dice dice = world.trial.dice("searches");
        searches = IntStream.range(0, world.nodes)
                .mapToObj(node -> new Searches(edition -> held(node, edition) != null, RATE, world.trial.loop(), dice))
                .toList();
        paths = Stream.generate(Paths<Integer>::new).limit(world.nodes).toList();
    }

    void answer(Query query) {
        numbers.put(PageNames.eurl(query.page()), query.page());
        List<Integer> route = query.links().route(query.node(), SERVER);
        List<Integer> back = Lists.reverse(route);
        world.radio.send(query.links(), route, Validation.requestBytes(query.page()), () -> {
            Item current = world.current(query.page());
            world.radio.send(
                    query.links(),
                    back,
                    Validation.answerBytes(current),
                    () -> validated(query, current.edition(), back));
        });
    }

    private void validated(Query query, Edition edition, List<Integer> back) {
        Item own = held(query.node(), edition);
        if (own != null) {
            world.answer(query, own, query.node());
            return;
        }
        List<Boolean> holders = back.subList(0, back.size() - 1).stream()
                .map(node -> node == SERVER || held(node, edition) != null)
                .toList();
        new Loan(query, searches.get(query.node()).want(edition, HopBound.learned(holders, 1))).start();
    }

    private @Nullable Item held(int node, Edition edition) {
        Item item = node == SERVER
                ? world.current(Objects.requireNonNull(numbers.get(edition.page())))
                : world.copyAt(node, edition.page());
        return item != null && item.edition().equals(edition) ? item : null;
    }

    /** One query's search, and what follows from it. */
    private final class Loan {
        private final Query query;
        private final Searches.Want want;
        private final Edition edition;
        private final int asker;

        /** The search whose first offer is still awaited. */
        private @Nullable Long open;

        Loan(Query query, Searches.Want want) {
            this.query = query;
            this.want = want;
            this.edition = want.edition();
            this.asker = query.node();
        }

        void start() {
            paths.get(asker)
                    .within(edition, want.bound())
                    .filter(path -> query.links().hops(path.via(), asker) > 0)
                    .ifPresentOrElse(this::take, this::search);
        }

        private void search() {
            Message.Search search = want.nextSearch(WAIT).orElse(null);
            if (search == null) {
                world.download(query, Validation.requestBytes(query.page()), want::close);
                return;
            }
            open = search.id();
            broadcast(asker, search);
            world.trial.loop().at(world.trial.loop().nanos() + WAIT.toNanos(), () -> {
                if (closes(search)) {
                    search();
                }
            });
        }

        private boolean closes(Message.Search search) {
            boolean awaited = open != null && open == search.id();
            open = awaited ? null : open;
            return awaited;
        }

        private void broadcast(int sender, Message.Search search) {
            world.radio.broadcast(query.links(), sender, world.requestBytes(search), node -> {
                Searches.Reaction reaction = searches.get(node).hear(sender, search);
                if (reaction instanceof Searches.Forward forward) {
                    broadcast(node, forward.search());
                } else if (reaction == Searches.Stop.OFFER) {
                    offer(node, search);
                }
            });
        }

        private void offer(int holder, Message.Search search) {
            List<Integer> route = query.links().route(holder, asker);
            int hops = route.size() - 1;
            world.radio.send(query.links(), route, world.replyBytes(new Message.Offer(hops)), () -> {
                for (int relay = 1; cachesPaths && relay < hops; relay++) {
                    paths.get(route.get(relay)).offered(edition, new Path<>(holder, relay));
                }
                if (closes(search)) {
                    take(new Path<>(holder, hops));
                }
            });
        }

        private void take(Path<Integer> path) {
            int holder = path.via();
            List<Integer> back = query.links().route(holder, asker);
            world.radio.send(
                    query.links(),
                    Lists.reverse(back),
                    world.requestBytes(new Message.Take(edition, path.hops(), 1, WAIT)),
                    () -> {
                        AtomicBoolean replied = new AtomicBoolean();
                        Runnable reply = () -> {
                            if (!replied.getAndSet(true)) {
                                deliver(path, back);
                            }
                        };
                        var unused = searches.get(holder)
                                .arrivalOf(edition)
                                .thenRun(() -> world.trial.loop().after(0, reply));
                        world.trial
                                .loop()
                                .at(
                                        world.trial.loop().nanos()
                                                + Searches.passedOn(WAIT).toNanos(),
                                        reply);
                    });
        }

        private void deliver(Path<Integer> path, List<Integer> route) {
            Item item = held(path.via(), edition);
            int hops = route.size() - 1;
            world.radio.send(
                    query.links(),
                    route,
                    item == null ? world.replyBytes(new Message.Nothing()) : world.deliveryBytes,
                    () -> {
                        if (item == null || !edition.matches(item.body())) {
                            paths.get(asker).failed(edition, path);
                            search();
                            return;
                        }
                        for (int relay = 1; cachesPaths && relay < hops; relay++) {
                            paths.get(route.get(relay)).delivered(edition, new Path<>(asker, hops - relay));
                        }
                        world.answer(query, item, path.via());
                        want.close();
                    });
        }
    }
}
