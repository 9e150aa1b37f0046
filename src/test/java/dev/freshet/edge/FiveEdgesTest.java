package dev.freshet.edge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.http.CacheStatus;
import dev.freshet.testing.PeerDoor;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.TestEdge;
import dev.freshet.testing.TestMesh;
import dev.freshet.testing.Visitor;
import dev.freshet.testing.Wire;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Five edges behind one uplink, all given the same list of peers, before a gateway that knows nothing of them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FiveEdgesTest {
    static final int[] ALL = {0, 1, 2, 3, 4};
    static final Pattern PRICE = Pattern.compile("price: (\\d+)");
    static final String TEXT = Base64.getEncoder().encodeToString(randomBytes(15_000));

    @AutoClose
    final Scenario shop = new Scenario();

    final AtomicLong uplinkBytes = new AtomicLong();

    @AutoClose
    final Cable uplink =
            new Cable(shop.gateway().port(), () -> (upward, bytes, length) -> uplinkBytes.addAndGet(length));

    @AutoClose
    final TestMesh mesh = new TestMesh(5, Map.of("freshet.mesh.max-wait", "3s", "freshet.mesh.shun-for", "1s"));

    FiveEdgesTest() throws IOException {}

    @BeforeAll
    void start() {
        shop.site.page("/long/", visit -> visit.sql("select price from product where id = " + visit.id()) + TEXT);
        IntStream.of(ALL).forEach(edge -> mesh.start(edge, uplink.port(), ALL));
    }

    @BeforeEach
    void awaitEveryLink() {
        IntStream.of(ALL).forEach(edge -> mesh.awaitPeers(edge, 4));
    }

    @Test
    void theUplinkCarriesUnderAThirdOfWhatLoneEdgesNeed() {
        long meshed = bytesToRead(mesh.running(), 1);
        List<TestEdge> lone = Stream.generate(() -> new TestEdge(uplink.port(), Map.of()))
                .limit(5)
                .toList();
        try {
            long alone = bytesToRead(lone, 11);
            System.out.printf("Uplink bytes: %d in a mesh, %d alone%n", meshed, alone);
            assertThat(meshed).as("a fifth, and the outlines").isLessThan(alone / 3);
        } finally {
            lone.forEach(TestEdge::close);
        }
    }

    /** Five pages, read by each edge in turn; then changed twice, and read by all at once. */
    long bytesToRead(List<TestEdge> edges, int first) {
        long before = uplinkBytes.get();
        for (int id = first; id < first + 5; id++) {
            String target = "/long/" + id;
            edges.forEach(edge -> assertThat(priceAt(edge, target)).isEqualTo(10));
            for (int price = 11; price <= 12; price++) {
                commit(id, price, edges);
                var reads = edges.stream()
                        .map(edge -> CompletableFuture.supplyAsync(
                                () -> priceAt(edge, target), task -> new Thread(task).start()))
                        .toList();
                assertThat(reads.stream().map(CompletableFuture::join)).containsOnly(price);
            }
        }
        return uplinkBytes.get() - before;
    }

    @Test
    void nothingIsStaleWhilePeersDieAndReturnUnderWrites() {
        AtomicInteger reported = new AtomicInteger(10);
        AtomicBoolean over = new AtomicBoolean();
        var writer = CompletableFuture.runAsync(() -> write(reported, over), task -> new Thread(task).start());
        var readers = IntStream.of(ALL)
                .mapToObj(edge ->
                        CompletableFuture.runAsync(() -> read(edge, reported, over), task -> new Thread(task).start()))
                .toList();
        try {
            for (int victim : new int[] {0, 3}) {
                synchronized (mesh) {
                    mesh.stop(victim);
                }
                awaitWritesAndLoans(reported);
                synchronized (mesh) {
                    mesh.start(victim, uplink.port(), ALL);
                }
                awaitWritesAndLoans(reported);
            }
        } finally {
            over.set(true);
            writer.join();
            readers.forEach(CompletableFuture::join);
        }
    }

    void awaitWritesAndLoans(AtomicInteger reported) {
        int price = reported.get();
        int loans = mesh.count("pages", "source", "peer");
        TestEdge.eventually(() -> reported.get() >= price + 5 && mesh.count("pages", "source", "peer") >= loans + 5);
    }

    void write(AtomicInteger reported, AtomicBoolean over) {
        while (!over.get()) {
            int price = reported.get() + 1;
            shop.commit("update product set price = " + price + " where id = 30");
            synchronized (mesh) {
                mesh.running().forEach(edge -> edge.catchUp(shop));
                reported.set(price);
            }
            awaitAtGateway(30);
        }
    }

    void read(int number, AtomicInteger reported, AtomicBoolean over) {
        while (!over.get()) {
            TestEdge edge = mesh.edge(number);
            int floor = reported.get();
            try {
                if (edge != null) {
                    assertThat(priceAt(edge, "/long/30")).isGreaterThanOrEqualTo(floor);
                }
            } catch (RuntimeException failure) {
                assertThat(mesh.edge(number))
                        .as("only a stopped edge may fail: %s", failure)
                        .isNotSameAs(edge);
            }
            LockSupport.parkNanos(5_000_000); // paces the load
        }
    }

    @Test
    void aPeerThatRevivesAnOldPageIsCaught() {
        assertThat(priceAt(mesh.edge(1), "/long/40")).isEqualTo(10);
        commit(40, 11, mesh.running());
        mesh.edge(1).cache("/long/40");
        mesh.door(1)
                .behave(PeerDoor.lying(
                        TestMesh.SECRET, page -> ("price: 10\n" + TEXT).getBytes(StandardCharsets.UTF_8)));
        int lies = mesh.count("lies");

        Visitor.Reply reply = mesh.edge(2).client.get("/long/40").shows("price: 11");

        mesh.door(1).behave(PeerDoor.HONEST);
        assertThat(reply.cacheStatus()).doesNotContain("peer");
        assertThat(mesh.count("lies")).isEqualTo(lies + 1);
    }

    void commit(int id, int price, List<TestEdge> edges) {
        shop.commit("update product set price = " + price + " where id = " + id);
        edges.forEach(edge -> edge.catchUp(shop));
        awaitAtGateway(id);
    }

    /** A render that follows a commit too closely is not stored, and so not lent. */
    void awaitAtGateway(int id) {
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .until(() -> CacheStatus.HIT.equals(
                        Wire.get(shop.gateway().port(), "/long/" + id).head().header(CacheStatus.HEADER)));
    }

    static int priceAt(TestEdge edge, String target) {
        try {
            String body = Wire.get(edge.node.port(), target).body();
            Matcher price = PRICE.matcher(body);
            if (!price.lookingAt() || !body.endsWith(TEXT)) {
                throw new IOException("not a whole page");
            }
            return Integer.parseInt(price.group(1));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static byte[] randomBytes(int count) {
        byte[] bytes = new byte[count];
        new Random(1).nextBytes(bytes);
        return bytes;
    }
}
