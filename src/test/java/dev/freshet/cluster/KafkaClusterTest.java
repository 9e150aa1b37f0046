package dev.freshet.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.freshet.cache.CacheManager;
import dev.freshet.change.ChangeFeed;
import dev.freshet.client.ReportClient;
import dev.freshet.database.Preparer;
import dev.freshet.library.FreshetAutoConfiguration;
import dev.freshet.report.Ledger;
import dev.freshet.report.Stamp;
import dev.freshet.server.Ports;
import dev.freshet.testing.TestDatabase;
import dev.freshet.testing.TestEdge;
import dev.freshet.testing.TestGateway;
import dev.freshet.testing.Visitor;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/**
 * A real broker, three gateways and an edge that takes pages from one node and reports from another,
 * under steady reads and writes. The tests that cost a node come last.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class KafkaClusterTest {
    static final Duration AT_A_NODE = CacheManager.FENCE_TRUST;
    static final Duration AT_THE_EDGE = AT_A_NODE.plus(ReportClient.TRUST);

    @TempDir
    static Path directory;

    static final Deque<AutoCloseable> started = new ArrayDeque<>();
    static final List<TestGateway> nodes = new ArrayList<>();
    static final Map<TestGateway, Cable> cables = new HashMap<>();
    static TestDatabase db;
    static Broker broker;
    static Balancer balancer;
    static TestEdge edge;
    static Load load;

    @BeforeAll
    static void start() throws IOException {
        broker = keep(new Broker(directory, 3));
        db = keep(new TestDatabase());
        db.commit("""
                create table product (id int primary key, price int, story text);
                insert into product select n, 0 from generate_series(1, 30) n""");
        new Preparer(db).apply();
        for (Cable cable : broker.cables) {
            TestGateway node = keep(new TestGateway(
                    db,
                    directory.resolve("node" + nodes.size()),
                    Map.of(
                            "freshet.kafka.bootstrap-servers",
                            "127.0.0.1:" + cable.port(),
                            "freshet.kafka.topic",
                            db.name(),
                            "freshet.consistency",
                            nodes.size() == 2 ? "strict" : "bounded")));
            nodes.add(node);
            cables.put(node, cable);
        }
        try {
            allAreMembers();
        } finally {
            System.out.print(broker.output());
        }
        balancer = keep(new Balancer(nodes.get(0), nodes.get(1)));
        edge = keep(new TestEdge(balancer.port(), Map.of()));
        load = keep(new Load(db));
        nodes.forEach(node -> load.keepReading(node.client, AT_A_NODE));
        load.keepReading(edge.client, AT_THE_EDGE);
    }

    @AfterEach
    void nothingWasStale() {
        assertThat(load.staleReads).isEmpty();
    }

    @AfterAll
    static void stop() throws Exception {
        while (!started.isEmpty()) {
            started.pop().close();
        }
    }

    @Test
    @Order(1)
    void oneSlotFeedsAllNodesAndOnlyWhatChangedGoes() {
        allHit(10, "price: 0\n");
        allHit(11, "price: 0\n");

        allHit(10, load.raise(10));

        nodes.forEach(node -> node.client.get("/product/11").isHit());
        assertThat(db.value("select count(*) from pg_replication_slots where database = current_database()"))
                .isEqualTo("1");
    }

    @Test
    @Order(1)
    void evenAHotPageCarriesTheCounterAsItStands() {
        TestGateway node = nodes.get(0);
        for (int hits = 0; hits < 20; hits++) {
            hit(node.client, 16, "price: 0\n", AT_A_NODE);
        }
        String first = node.client.get("/product/16").header("Freshet-Stamp");
        int renders = node.site.renders("/product/16");

        eventually(() -> {
            Visitor.Reply reply = node.client.get("/product/16");
            return reply.hit() && !reply.header("Freshet-Stamp").equals(first);
        });

        assertThat(node.site.renders("/product/16")).isEqualTo(renders);
    }

    @Test
    @Order(2)
    void aStrictNodeAndAWriterAtTheEdgeSeeEachCommitAtOnce() {
        nodes.get(0).site.page("/raise", visit -> load.raise(12));
        allHit(12, "price: 0\n");

        for (int round = 0; round < 2; round++) {
            String price = edge.client.post("/raise", "").body();
            edge.client.get("/product/12").shows(price);
            allHit(12, price);

            price = load.raise(12);
            nodes.get(2).client.get("/product/12").shows(price);
            allHit(12, price);
        }
    }

    @Test
    @Order(3)
    void aRowTooLargeForARecordAndDdlReachEveryNode() {
        allHit(13, "price: 0\n");
        db.commit("update product set price = 7, story = repeat('x', 2000000) where id = 13");
        allHit(13, "price: 7\n");

        db.commit("alter table product alter price type numeric(9, 1)");
        allHit(13, "price: 7.0\n");
        db.commit("alter table product alter price type int");
        allHit(13, "price: 7\n");
    }

    @Test
    @Order(3)
    void aLibraryInstanceJoinsTheSameFeed() {
        new WebApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(FreshetAutoConfiguration.class))
                .withBean(DataSource.class, () -> new DriverManagerDataSource(db.jdbcUrl(), "postgres", ""))
                .withPropertyValues(
                        "freshet.kafka.bootstrap-servers=127.0.0.1:"
                                + broker.cables.get(0).port(),
                        "freshet.kafka.topic=" + db.name())
                .run(application -> eventually(() -> {
                    Stamp stamp = application.getBean(Ledger.class).renewal();
                    return stamp != null
                            && stamp.equals(nodes.get(0).bean(Ledger.class).renewal());
                }));
    }

    @Test
    @Order(3)
    void aPurgeAtOneNodeReachesTheOthersAndTheEdge() {
        deploy("/about", "old");
        allHit(20, "price: 0\n");
        eventually(() -> edge.client.get("/about").hit());
        deploy("/about", "new");

        purge(nodes.get(1), "{\"prefix\": \"/abo\"}").hasStatus(200);

        eventually(() -> edge.client.get("/about").body().equals("new"));
        nodes.forEach(node -> eventually(() -> node.client.get("/about").body().equals("new")));
        nodes.forEach(node -> node.client.get("/product/20").isHit());
    }

    @Test
    @Order(4)
    void aPurgeOutlastsTheLossOfKafkaAtEitherEnd() throws IOException {
        TestGateway reader = reader();
        TestGateway cutOff = nodes.get((nodes.indexOf(reader) + 1) % nodes.size());
        deploy("/site.css", "old");
        eventually(() -> cutOff.client.get("/site.css").hit()
                && reader.client.get("/site.css").hit());
        deploy("/site.css", "new");

        cables.get(cutOff).pull();
        purge(cutOff, "{\"url\": \"/site.css\"}").hasStatus(503).shows("Kafka has not confirmed");
        deploy("/other.css", "old");
        eventually(() -> cutOff.client.get("/other.css").hit());
        deploy("/other.css", "new");
        purge(reader, "{\"url\": \"/other.css\"}").hasStatus(200);
        reader.client.get("/site.css").shows("old");
        cables.get(cutOff).plugIn();

        eventually(() -> reader.client.get("/site.css").body().equals("new"));
        eventually(() -> cutOff.client.get("/other.css").body().equals("new"));
    }

    @Test
    @Order(4)
    void hitsResumeAfterTheBrokerIsKilled() throws IOException {
        allHit(14, "price: 0\n");

        broker.kill();
        String price = load.raise(14);
        broker.start();

        allHit(14, price);
    }

    @Test
    @Order(5)
    void theEdgeLetsGoOfThePagesOfANodeThatIsCutOff() throws IOException {
        TestGateway reader = reader();
        TestGateway cutOff = nodes.get((nodes.indexOf(reader) + 1) % nodes.size());
        balancer.route(cutOff, reader);
        // Only the node that is cut off knows this page's footprint.
        hit(edge.client, 15, "price: 0\n", AT_THE_EDGE);

        cables.get(cutOff).pull();
        String price = load.raise(15);
        balancer.route(reader, reader);

        hit(edge.client, 15, price, AT_THE_EDGE);
        cables.get(cutOff).plugIn();
        allHit(15, price);
    }

    @Test
    @Order(6)
    void anotherNodeTakesOverWhenTheReaderDies() {
        TestGateway reader = reader();
        nodes.remove(reader);
        balancer.route(reader, nodes.get(0));
        hit(edge.client, 17, "price: 0\n", AT_THE_EDGE);

        kill(reader);
        String price = load.raise(17);
        balancer.route(nodes.get(1), nodes.get(0));

        allHit(17, price);
    }

    @Test
    @Order(7)
    void theLastNodeKeepsItsCacheWhenAnotherDies() {
        allAreMembers();
        TestGateway reader = reader();
        nodes.remove(reader);
        TestGateway other = nodes.set(0, reader);
        balancer.route(other, reader);
        hit(edge.client, 18, "price: 0\n", AT_THE_EDGE);
        hit(reader.client, 19, "price: 0\n", AT_A_NODE);
        long epochs = reader.bean(ChangeFeed.class).status().epochs();

        kill(other);
        String price = load.raise(18);
        balancer.route(reader, reader);

        allHit(18, price);
        hit(edge.client, 19, "price: 0\n", AT_THE_EDGE);
        assertThat(reader.bean(ChangeFeed.class).status().epochs()).isEqualTo(epochs);
    }

    /** A style sheet is cached by its headers, and any other page is tracked. */
    static void deploy(String path, String text) {
        nodes.forEach(node -> node.site.page(path, visit -> {
            if (path.endsWith(".css")) {
                visit.header("Cache-Control", "max-age=3600");
            } else {
                visit.sql("select price from product where id = 30");
            }
            return text;
        }));
    }

    static Visitor.Reply purge(TestGateway node, String what) {
        return new Visitor(node.bean(Ports.class).adminPort())
                .post("/api/purge", what, "Content-Type", "application/json");
    }

    /** As a crash does: the others hear no last word. */
    static void kill(TestGateway node) {
        cables.get(node).pull();
        node.close();
    }

    static TestGateway reader() {
        allAreMembers();
        return nodes.stream()
                .filter(node -> node.bean(KafkaFeed.class).isReader())
                .findAny()
                .orElseThrow();
    }

    static void allAreMembers() {
        eventually(() -> nodes.stream()
                .map(node -> node.bean(Ledger.class))
                .allMatch(ledger -> ledger.renewal() != null && ledger.obstacle() == null));
    }

    static void allHit(int product, String price) {
        hit(edge.client, product, price, AT_THE_EDGE);
        nodes.forEach(node -> hit(node.client, product, price, AT_A_NODE));
    }

    /** Reads until a hit shows the price. Each read on the way is held to the bound. */
    static void hit(Visitor visitor, int product, String price, Duration bound) {
        eventually(() -> {
            Visitor.Reply reply = load.read(visitor, product, bound);
            return reply.hit() && reply.body().equals(price);
        });
    }

    static void eventually(Callable<Boolean> condition) {
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .atMost(Duration.ofSeconds(60))
                .until(condition);
    }

    static <T extends AutoCloseable> T keep(T part) {
        started.push(part);
        return part;
    }
}
