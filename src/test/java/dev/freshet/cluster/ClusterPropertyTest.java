package dev.freshet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.cache.CacheManager;
import dev.freshet.change.WalEntry;
import dev.freshet.client.Fetch;
import dev.freshet.client.Poll;
import dev.freshet.client.ReportClient;
import dev.freshet.report.Report;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Schedule;
import dev.freshet.report.Stamp;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.testing.FakeClock;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Three nodes and a client, on a topic that loses, repeats, reorders and expires records. */
class ClusterPropertyTest {
    private static final int PAGES = 6;
    private static final Change.Commit COMMIT = new Change.Commit(1, Instant.EPOCH);

    @Property(seed = "7", tries = 150)
    void noCopyOutlivesTheBoundAndAllRecoverOnceTheFaultsEnd(@ForAll long seed) {
        World world = new World(new Random(seed));
        for (int step = 0; step < 1_500; step++) {
            world.mayFail();
            world.step();
        }
        world.nodes.forEach(node -> node.heal());
        for (int step = 0; step < 300; step++) {
            world.step();
        }

        assertThat(world.nodes).allMatch(node -> node.ledger.obstacle() == null && node.ledger.renewal() != null);
        assertThat(world.nodes.stream().map(node -> node.log.current().epoch()).distinct())
                .hasSize(1);
        assertThat(world.checked)
                .as("copies checked, without which this proves nothing")
                .isPositive();
    }

    private record Version(int page, int number, Stamp stamp) {}

    private static final class World {
        final Random random;
        final FakeClock clock = new FakeClock();
        final List<Member> nodes = new ArrayList<>();
        final List<byte[]> topic = new ArrayList<>();
        final Deque<WalEntry> wal = new ArrayDeque<>();

        /** For each page, when each of its versions was replaced. */
        final List<List<Long>> commits =
                Stream.<List<Long>>generate(ArrayList::new).limit(PAGES).toList();

        final ReportClient<Version> client = new ReportClient<>(clock, ReportClient.TRUST, (copy, why) -> {});
        final List<Runnable> onTheirWay = new ArrayList<>();
        long stream;
        long number;
        int checked;

        World(Random random) {
            this.random = random;
            IntStream.range(0, 3).forEach(unused -> nodes.add(new Member(this)));
        }

        void mayFail() {
            Member node = any();
            switch (random.nextInt(600)) {
                case 0 -> node.deaf = true;
                case 1 -> node.mute = true;
                case 2, 3, 4, 5, 6 -> node.heal();
                case 7 -> nodes.set(nodes.indexOf(node), new Member(this));
                case 8 -> node.gap("its database connection broke");
                case 9 -> node.offset = topic.size(); // expired
                case 10 -> {
                    wal.clear(); // a takeover
                    stream++;
                    number = 0;
                }
                case 11 -> topic.add(PostCodec.encode(new Post.Changes(-1, 0, List.of()))); // a second reader
                case 12 -> topic.add(topic.isEmpty() ? new byte[0] : topic.get(random.nextInt(topic.size())));
                case 13, 14 -> {
                    wal.poll(); // a record of the reader's is lost
                    number++;
                }
                case 15, 16, 17 -> node.losesNextDrops = true;
                default -> {}
            }
        }

        void step() {
            clock.advance(Duration.ofMillis(random.nextInt(100)));
            int page = random.nextInt(PAGES);
            if (random.nextInt(8) == 0) {
                commits.get(page).add(clock.nanos());
                wal.add(new WalEntry.Changed(new Change.OfTable(COMMIT, new QualifiedName("pages", "" + page))));
            }
            while (!wal.isEmpty() && random.nextInt(5) > 0) {
                topic.add(PostCodec.encode(new Post.Changes(stream, number++, List.of(wal.remove()))));
            }
            nodes.forEach(Member::step);
            switch (random.nextInt(6)) {
                case 0 -> any().drop(page);
                case 1, 2 -> fetch(any(), page);
                case 3 -> poll(any());
                default -> {}
            }
            while (!onTheirWay.isEmpty() && random.nextBoolean()) {
                onTheirWay.remove(random.nextInt(onTheirWay.size())).run();
            }
            check();
        }

        void fetch(Member node, int page) {
            if (node.open) {
                Fetch fetch = client.beginFetch();
                Version copy = node.serve(page);
                onTheirWay.add(() -> client.keep(fetch, copy, new Eurl(page), copy.stamp()));
            }
        }

        void poll(Member node) {
            Poll poll = client.ask();
            if (node.ledger.obstacle() == null) {
                Report report = node.log.since(poll.since());
                onTheirWay.add(() -> client.polled(poll, report, Duration.ZERO));
            }
        }

        /** Stricter than the client's five seconds: a report covers all that is two seconds older than it. */
        void check() {
            for (Version copy : client.keys()) {
                List<Long> replaced = commits.get(copy.page());
                if (client.mayServe(copy) && copy.number() < replaced.size()) {
                    checked++;
                    Duration stale = Duration.ofNanos(clock.nanos() - replaced.get(copy.number()));
                    assertThat(stale.minus(client.age().orElseThrow())).isLessThan(CacheManager.FENCE_TRUST);
                }
            }
        }

        Member any() {
            return nodes.get(random.nextInt(nodes.size()));
        }
    }

    /** The real ledger and follower, around a cache of version numbers. */
    private static final class Member implements TopicFollower.Local {
        final World world;
        final ReportLog log;
        final ClusterLedger ledger;
        final TopicFollower follower;
        final Map<Integer, Version> pages = new HashMap<>();
        final Map<String, Long> fences = new HashMap<>();
        int offset;
        long nextFenceNanos;
        boolean open;
        boolean deaf;
        boolean mute;
        boolean losesNextDrops;

        Member(World world) {
            this.world = world;
            log = new ReportLog(Schedule.DEFAULT, world.clock, world.random::nextLong);
            ledger = new ClusterLedger(log, world.clock, world.random::nextLong);
            follower = new TopicFollower(ledger, new SharedPurges(purge -> {}, () -> 0), this);
            offset = world.topic.size();
        }

        void heal() {
            deaf = false;
            mute = false;
            losesNextDrops = false;
        }

        void step() {
            long now = world.clock.nanos();
            if (now >= nextFenceNanos) {
                nextFenceNanos = now + Duration.ofMillis(500).toNanos();
                String nonce = "" + world.random.nextLong();
                fences.put(nonce, now);
                world.wal.add(new WalEntry.Fence(COMMIT, nonce));
            }
            for (; !deaf && offset < world.topic.size() && world.random.nextInt(10) > 0; offset++) {
                follower.heard(offset, world.topic.get(offset));
            }
            ledger.outgoing().ifPresent(post -> {
                if (losesNextDrops
                        && post instanceof Post.Drops drops
                        && !drops.pages().isEmpty()) {
                    losesNextDrops = false;
                } else if (!mute) {
                    world.topic.add(PostCodec.encode(post));
                }
            });
        }

        Version serve(int page) {
            Version stored = pages.computeIfAbsent(
                    page, unused -> new Version(page, world.commits.get(page).size(), ledger.stored(new Eurl(page))));
            return new Version(page, stored.number(), Objects.requireNonNullElse(ledger.renewal(), stored.stamp()));
        }

        void drop(int page) {
            if (pages.remove(page) != null) {
                ledger.gone(new Eurl(page));
            }
        }

        @Override
        public void take(List<WalEntry> entries) {
            for (WalEntry entry : entries) {
                if (entry instanceof WalEntry.Changed changed && changed.change() instanceof Change.OfTable table) {
                    drop(Integer.parseInt(table.table().name()));
                } else if (entry instanceof WalEntry.Fence fence && fences.containsKey(fence.nonce())) {
                    if (!open) {
                        open = true;
                        ledger.newEpoch();
                    }
                    ledger.fenced(fences.remove(fence.nonce()));
                }
            }
        }

        @Override
        public void gap(String why) {
            open = false;
            ledger.newEpoch();
            pages.clear();
            fences.clear();
        }
    }
}
