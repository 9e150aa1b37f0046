package dev.freshet.sim.adhoc;

import static dev.freshet.sim.adhoc.NeighbourExperiment.BIT_RATE;
import static dev.freshet.sim.adhoc.NeighbourExperiment.CACHE;
import static dev.freshet.sim.adhoc.NeighbourExperiment.DURATION;
import static dev.freshet.sim.adhoc.NeighbourExperiment.NODES;
import static dev.freshet.sim.adhoc.NeighbourExperiment.PAGES;
import static dev.freshet.sim.adhoc.NeighbourExperiment.PAGE_BYTES;
import static dev.freshet.sim.adhoc.NeighbourExperiment.QUERY_GAP;
import static dev.freshet.sim.adhoc.NeighbourExperiment.SKEW;
import static dev.freshet.sim.adhoc.NeighbourExperiment.UPDATE_GAP;
import static dev.freshet.sim.adhoc.NeighbourExperiment.WARM_UP;

import dev.freshet.mesh.Message;
import dev.freshet.mesh.Seals;
import dev.freshet.sim.Dice;
import dev.freshet.sim.EventLoop;
import dev.freshet.sim.Trial;
import dev.freshet.sim.Values;
import dev.freshet.url.Eurl;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the schemes share in one run: the server's pages, the nodes' caches, the workload and the readings. */
final class World {
    static final int SERVER = 0;
    static final int MEAN_PAGES_UPDATED = 10;

    final Trial trial;
    final int nodes;
    final Radio radio;

    /** A sealed delivery of a page. All pages are of one size. */
    final int deliveryBytes;

    private final Values values;
    private final Seals seals;
    private final int pageBytes;
    private final int cachePages;
    private final @Nullable Item[] latest;

    /** For each node, its copies by page, the least recently read first. */
    private final List<Map<Eurl, Item>> caches;

    private long measuredFrom;
    private int asked;
    private int answered;
    private int fromServer;
    private long hops;
    private double waited;

    World(Values values, Trial trial) {
        this.values = values;
        this.trial = trial;
        nodes = values.whole(NODES);
        pageBytes = values.whole(PAGE_BYTES);
        cachePages = values.whole(CACHE);
        radio = new Radio(nodes, values.get(BIT_RATE), trial.loop());
        latest = new Item[values.whole(PAGES)];
        caches = Stream.<Map<Eurl, Item>>generate(LinkedHashMap::new)
                .limit(nodes)
                .toList();
        seals = new Seals("a simulated secret", trial.dice("seals"));
        deliveryBytes = replyBytes(new Message.Delivery(new byte[pageBytes]));
    }

    void run(Consumer<Query> scheme) {
        EventLoop loop = trial.loop();
        Dice updates = trial.dice("updates");
        loop.poisson(1 / values.get(UPDATE_GAP), updates, () -> {
            for (int left = MEAN_PAGES_UPDATED + updates.nextInt(-5, 6); left > 0; left--) {
                trial.oracle().update(updates.nextInt(latest.length));
            }
        });
        Field field = new Field(values, trial.dice("movement"));
        Dice queries = trial.dice("queries");
        IntSupplier pages = queries.zipf(latest.length, values.get(SKEW));
        loop.poisson((nodes - 1) / values.get(QUERY_GAP), queries, () -> {
            Query query =
                    new Query(queries.nextInt(1, nodes), pages.getAsInt(), loop.nanos(), field.linksAt(loop.seconds()));
            if (query.links().hops(query.node(), SERVER) > 0) {
                asked += query.askedNanos() >= measuredFrom ? 1 : 0;
                scheme.accept(query);
            }
        });
        measuredFrom = EventLoop.toNanos(values.get(WARM_UP));
        loop.runFor(values.get(WARM_UP));
        radio.resetCounts();
        loop.runFor(values.get(DURATION));
        record();
    }

    private void record() {
        double count = answered;
        trial.record("unanswered", asked - answered);
        trial.record("hops", hops / count);
        trial.record("delay", waited / count);
        trial.record("from-server", 100 * fromServer / count);
        trial.record("packets", radio.packets() / count);
        trial.record("server-energy", radio.millijoulesOf(SERVER) / count);
        trial.record(
                "client-energy",
                IntStream.range(1, nodes).mapToDouble(radio::millijoulesOf).sum() / count);
    }

    /** The page as the server has it now. */
    Item current(int page) {
        int version = trial.oracle().version(page);
        Item item = latest[page];
        if (item == null || item.version() != version) {
            item = Item.of(page, version, pageBytes);
            latest[page] = item;
        }
        return item;
    }

    /** A client's copy, valid or not. */
    @Nullable
    Item copyAt(int client, Eurl page) {
        return caches.get(client).get(page);
    }

    void keep(int client, Item item) {
        Map<Eurl, Item> cache = caches.get(client);
        Item old = cache.remove(item.edition().page());
        cache.put(item.edition().page(), old != null && old.version() > item.version() ? old : item);
        if (cache.size() > cachePages) {
            cache.remove(cache.keySet().iterator().next());
        }
    }

    /** The reader gets a page, which came from that node. */
    void answer(Query query, Item item, int provider) {
        trial.oracle().served(query.page(), item.version(), query.askedNanos());
        keep(query.node(), item);
        if (query.askedNanos() >= measuredFrom) {
            answered++;
            fromServer += provider == SERVER ? 1 : 0;
            hops += query.links().hops(provider, query.node());
            waited += EventLoop.toSeconds(trial.loop().nanos() - query.askedNanos());
        }
    }

    void send(Query query, int from, int to, int bytes, Runnable arrived) {
        radio.send(query.links(), query.links().route(from, to), bytes, arrived);
    }

    /** Asks the server for the page itself. */
    void download(Query query, int requestBytes, Runnable afterwards) {
        send(query, query.node(), SERVER, requestBytes, () -> {
            Item item = current(query.page());
            send(query, SERVER, query.node(), deliveryBytes, () -> {
                answer(query, item, SERVER);
                afterwards.run();
            });
        });
    }

    int requestBytes(Message message) {
        return seals.request(0, message).length;
    }

    int replyBytes(Message message) {
        return seals.reply(seals.request(0, new Message.Greeting()), message).length;
    }
}
