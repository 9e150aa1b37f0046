package dev.freshet.edge;

import static dev.freshet.testing.TestEdge.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.cache.CacheManager;
import dev.freshet.cache.DropCause;
import dev.freshet.carousel.AreaServlet;
import dev.freshet.carousel.Seal;
import dev.freshet.geo.Area;
import dev.freshet.geo.AreaCodec;
import dev.freshet.geo.AreaReason;
import dev.freshet.geo.Cycle;
import dev.freshet.geo.Layout;
import dev.freshet.geo.Place;
import dev.freshet.geo.Plan;
import dev.freshet.report.BadReportException;
import dev.freshet.report.Ledger;
import dev.freshet.report.Report;
import dev.freshet.report.ReportCodec;
import dev.freshet.report.Stamp;
import dev.freshet.store.PageStore;
import dev.freshet.testing.Scenario;
import dev.freshet.testing.TestEdge;
import dev.freshet.testing.Visitor;
import dev.freshet.url.Eurl;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** A gateway that reports by area, and edges for the area in which the products 1 to 50 are sold. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AreaEdgeTest {
    private static final String AREA = "0,0,5,5";
    private static final String SECRET = "sixteen-characters-or-more";
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    /** Where the gateway's datagrams arrive. */
    @AutoClose
    final DatagramSocket antenna = new DatagramSocket(0, LOOPBACK);

    @AutoClose
    final Scenario shop = new Scenario(Map.of(
            "freshet.geo.enabled",
            true,
            "freshet.geo.adjust",
            false,
            "freshet.geo.bounds",
            "0,0,10,10",
            "freshet.geo.rate",
            "256KB",
            "freshet.geo.secret",
            SECRET,
            "freshet.geo.destinations",
            "127.0.0.1:" + antenna.getLocalPort(),
            "freshet.places.header",
            true));

    final ReportMeter meter = new ReportMeter();

    @AutoClose
    final Cable cable = new Cable(shop.gateway().port(), meter);

    @AutoClose
    final TestEdge edge = new TestEdge(cable.port(), Map.of("freshet.area", AREA, "freshet.geo.linger", "300ms"));

    AreaEdgeTest() throws IOException {
        shop.commit("update product set views = id");
        shop.site.page("/shop/", visit -> {
            String text = visit.sql("select price, views from product where id = " + Long.parseLong(visit.id()));
            double degrees = Integer.parseInt(text.replaceAll("(?s).*views: (\\d+).*", "$1")) / 10.0;
            visit.header(Place.HEADER, degrees + "," + degrees);
            return text;
        });
        shop.site.page("/raise/", "update product set price = price + 1 where id = {id}");
    }

    @BeforeEach
    void narrowAgain() {
        edge.bean(PageStore.class)
                .all()
                .toList()
                .forEach(page -> edge.bean(Replica.class).drop(page, DropCause.PURGED));
        District district = edge.bean(District.class);
        eventually(() -> !district.needsFullReports() && district.hasGaps() && edge.isReady());
    }

    @Test
    void placedAndUnplacedPagesFollowRangesAlone() {
        List.of("/shop/1", "/shop/2", "/product/3", "/product/4").forEach(edge::cache);
        meter.read();

        commit(edge, "update product set price = 11 where id in (1, 3)");

        edge.client.get("/shop/1").isStored().shows("price: 11");
        edge.client.get("/product/3").isStored().shows("price: 11");
        edge.client.get("/shop/2").isHit();
        edge.client.get("/product/4").isHit();
        assertThat(meter.read().sent()).doesNotContain("/_freshet/report");
    }

    @Test
    void aPageFromOutsideBringsTheFullReportsUntilItHasGone() {
        edge.cache("/shop/60");
        narrowAgain();
        shop.cache("/shop/61");
        commit(edge, "update product set price = 11 where id = 61");

        edge.client.get("/shop/60").isNotCached(AreaReason.OUTSIDE_AREA);
        edge.cache("/shop/60");
        shop.cache("/shop/61");
        commit(edge, "update product set price = 12 where id = 61");
        edge.client.get("/shop/60").isHit();

        commit(edge, "update product set price = 11 where id = 60");
        assertThat(edge.holds("/shop/60")).isFalse();
        meter.read();
        eventually(() -> meter.read().sent().contains(AreaServlet.STREAM));
    }

    @Test
    void aPageThatMovesOutOfTheAreaAndBackIsNeverStale() {
        edge.cache("/shop/5");
        commit(edge, "update product set views = 70 where id = 5");
        edge.cache("/shop/5").shows("views: 70");
        commit(edge, "update product set views = 6 where id = 5");
        edge.cache("/shop/5").shows("views: 6\n");
    }

    @Test
    void whoeverPostsReadsTheirOwnWrite() {
        for (int price = 11; price <= 15; price++) {
            edge.cache("/shop/7");
            edge.client.post("/raise/7", "").hasStatus(200);
            edge.client.get("/shop/7").shows("price: " + price);
        }
        assertThat(edge.bean(District.class).needsFullReports()).isFalse();
    }

    @Test
    void evictionAndPurgeAtTheGatewayReachTheEdge() {
        List.of("/shop/8", "/shop/9").forEach(edge::cache);
        CacheManager gateway = shop.bean(CacheManager.class);

        gateway.purge(page -> page.resource().url().typeA().equals("/shop/8"), DropCause.EVICTED);
        eventually(() -> !edge.holds("/shop/8"));
        assertThat(edge.holds("/shop/9")).isTrue();

        gateway.purgeAll();
        eventually(() -> !edge.holds("/shop/9"));
    }

    @Test
    void aRestartOfTheGatewayVoidsTheCopies() {
        edge.cache("/shop/10");

        shop.stopGateway();
        shop.db.commit("update product set price = 12 where id = 10");
        shop.startGateway();
        catchUp(edge);

        edge.cache("/shop/10").shows("price: 12");
    }

    @Test
    void anOrdinaryEdgeBehindHearsOfPagesFromEverywhere() {
        try (TestEdge middle = new TestEdge(shop.gateway().port(), Map.of("freshet.area", AREA));
                TestEdge behind = new TestEdge(middle.node.port(), Map.of());
                TestEdge further = new TestEdge(behind.node.port(), Map.of("freshet.area", "1,1,2,2"))) {
            behind.cache("/shop/80");
            further.cache("/shop/11");
            further.cache("/shop/12");

            commit(further, "update product set price = 11 where id in (11, 80)");
            catchUp(behind);

            behind.client.get("/shop/80").shows("price: 11");
            further.client.get("/shop/11").shows("price: 11");
            further.client.get("/shop/12").isHit();
        }
    }

    @Test
    void behindAnEdgeItAsksForAHeldConnectionOnlyOnce() throws IOException {
        ReportMeter asked = new ReportMeter();
        StringBuilder sent = new StringBuilder();
        try (Cable link = new Cable(edge.node.port(), asked);
                TestEdge behind = new TestEdge(link.port(), Map.of("freshet.area", AREA))) {
            eventually(() -> sent.append(asked.read().sent()).toString().split(AreaServlet.POLL, -1).length > 3);

            assertThat(sent).containsOnlyOnce(AreaServlet.STREAM);
            assertThat(behind.isReady()).isTrue();
        }
    }

    @Test
    void aReportThatRangesHaveOvertakenIsNotRelayed() throws Exception {
        Eurl far = Eurl.parse(shop.cache("/shop/81").header("Freshet-EURL")).orElseThrow();
        Stamp before = shop.bean(Ledger.class).current();
        commit(edge, "update product set price = 11 where id = 81");

        edge.client.get("/_freshet/report?since=" + before).hasStatus(503);

        eventually(() -> edge.client.get("/_freshet/report").response().statusCode() == 200);
        Report report = ReportCodec.decode(bytes(edge.client, "/_freshet/report?since=" + before));
        assertThat(report.segments()).anyMatch(segment -> segment.invalidates(far, before.counter()));
    }

    @Test
    void aPhoneGetsItsOwnRangeThroughTheEdge() throws Exception {
        Eurl far = Eurl.parse(shop.cache("/shop/90").header("Freshet-EURL")).orElseThrow();
        Stamp before = shop.bean(Ledger.class).current();
        shop.commit("update product set price = 11 where id = 90");
        String poll = AreaServlet.POLL + "?area=8,8,10,10&coding=compact&nonce=n1&since=" + before;

        assertThat(AreaCodec.decodeRange(bytes(edge.client, poll)).suspects(far, new Place(9, 9), before.counter()))
                .isTrue();
        Visitor.Reply personal = edge.client.get(poll, "Cookie", "session=1");
        assertThat(personal.header("Freshet-Nonce")).isEqualTo("n1");
        assertThat(personal.header("Freshet-Visitor")).isEqualTo("personal");
        assertThat(edge.bean(District.class).needsFullReports()).isFalse();
    }

    @Test
    void badQuestionsAreRefused() {
        for (Visitor node : List.of(shop.client, edge.client)) {
            node.get(AreaServlet.POLL).hasStatus(400).shows("SOUTH,WEST,NORTH,EAST");
            node.get(AreaServlet.POLL + "?area=5,0,4,1").hasStatus(400);
            node.get(AreaServlet.POLL + "?area=0,0,1,1&since=yesterday")
                    .hasStatus(400)
                    .shows("since");
        }
        shop.client.get(AreaServlet.CAROUSEL + "?area=north").hasStatus(400);
        edge.client.get(AreaServlet.STREAM + "?area=0,0,1,1").hasStatus(501);
    }

    @Test
    void theCarouselOverHttpDropsAPageWithoutAPoll() {
        try (TestEdge listener =
                new TestEdge(shop.gateway().port(), Map.of("freshet.area", AREA, "freshet.geo.listen", "carousel"))) {
            AtomicInteger price = new AtomicInteger(10);
            // A poll may come first, so the change is repeated until the carousel has beaten it.
            eventually(() -> {
                listener.cache("/shop/13");
                shop.commit("update product set price = " + price.incrementAndGet() + " where id = 13");
                eventually(() -> !listener.holds("/shop/13"));
                return !listener.bean(Replica.class)
                        .reached(shop.bean(Ledger.class).current());
            });
        }
    }

    @Test
    void aReaderOfTheCarouselGetsOnlyItsRange() throws Exception {
        Plan plan = plan();
        Area corner = Area.parse("0,0,1,1").orElseThrow();
        Set<Integer> slots = new HashSet<>();
        var url = URI.create(shop.client.url(AreaServlet.CAROUSEL + "?area=" + corner))
                .toURL();
        try (var events = new BufferedReader(new InputStreamReader(url.openStream(), StandardCharsets.US_ASCII))) {
            for (String event :
                    events.lines().filter(line -> !line.isEmpty()).limit(12).toList()) {
                byte[] message = Base64.getDecoder().decode(event.substring("data: ".length()));
                AreaCodec.decodeFragment(message).slots(plan).forEach(slots::add);
            }
        }

        int cell = plan.grid().cellOf(new Place(0.5, 0.5));
        IntStream.range(0, 4)
                .forEach(subcycle -> assertThat(slots).contains(plan.layout().slotOf(cell, subcycle)));
        assertThat(slots).hasSizeLessThan(plan.layout().slots() / 10);
    }

    @Test
    void datagramsDropPagesButNeverVouchForThem() throws Exception {
        int port;
        try (DatagramSocket free = new DatagramSocket(0, LOOPBACK)) {
            port = free.getLocalPort();
        }
        try (Cable uplink = new Cable(shop.gateway().port());
                TestEdge listener = new TestEdge(
                        uplink.port(),
                        Map.of(
                                "freshet.area",
                                AREA,
                                "freshet.geo.listen",
                                "udp",
                                "freshet.geo.secret",
                                SECRET,
                                "freshet.geo.udp-address",
                                "127.0.0.1:" + port))) {
            Consumer<byte[]> send = datagram -> send(datagram, port);
            // Only once the edge has the plan can a datagram drop anything.
            Eurl probe = Eurl.parse(listener.cache("/shop/16").header("Freshet-EURL"))
                    .orElseThrow();
            eventually(() -> {
                naming(probe, new Place(1.6, 1.6), new Seal(SECRET)).forEach(send);
                return !listener.holds("/shop/16");
            });
            listener.cache("/shop/14");
            Eurl bystander = Eurl.parse(listener.cache("/shop/15").header("Freshet-EURL"))
                    .orElseThrow();
            uplink.pull();

            naming(bystander, new Place(1.5, 1.5), new Seal("another-secret-altogether"))
                    .forEach(send);
            send.accept(new byte[3]);
            discardWaitingDatagrams();
            shop.db.commit("update product set price = 11 where id = 14");
            while (listener.holds("/shop/14")) {
                assertThat(listener.bean(Replica.class).distrust())
                        .as("the drop comes before trust ends")
                        .isNull();
                send.accept(receive());
            }
            assertThat(listener.holds("/shop/15")).isTrue();

            eventually(() -> {
                send.accept(receive());
                return !listener.isReady();
            });
            assertThat(listener.client.get("/shop/15").hit()).isFalse();
        }
    }

    @Test
    void anEdgeMayRefusePagesFromOutside() {
        try (TestEdge strict =
                new TestEdge(shop.gateway().port(), Map.of("freshet.area", AREA, "freshet.geo.keep-outside", false))) {
            shop.cache("/shop/95");
            strict.client.get("/shop/95").isNotCached(AreaReason.OUTSIDE_AREA).shows("price: 10");
            assertThat(strict.bean(District.class).needsFullReports()).isFalse();
        }
    }

    @Test
    void aPageWhoseHeaderWasLostOnTheWayFollowsTheFullReports() throws IOException {
        Cable.Wiretap garbling = (upward, bytes, length) -> {
            String text = new String(bytes, 0, length, StandardCharsets.ISO_8859_1);
            byte[] garbled =
                    text.replaceAll("(?i)Freshet-Place", "Freshet-Other").getBytes(StandardCharsets.ISO_8859_1);
            System.arraycopy(garbled, 0, bytes, 0, length);
        };
        try (Cable proxy = new Cable(shop.gateway().port(), () -> garbling);
                TestEdge blind =
                        new TestEdge(proxy.port(), Map.of("freshet.area", AREA, "freshet.geo.keep-outside", false))) {
            assertThat(blind.cache("/shop/17").header(Place.HEADER)).isNull();
            blind.cache("/shop/18");

            commit(blind, "update product set price = 11 where id = 17");

            blind.client.get("/shop/17").shows("price: 11");
            blind.client.get("/shop/18").isHit();
        }
    }

    private void commit(TestEdge follower, String sql) {
        shop.commit(sql);
        catchUp(follower);
    }

    /** Unlike {@link TestEdge#catchUp}, this does not ask the edge for the full reports. */
    private void catchUp(TestEdge follower) {
        Stamp now = shop.bean(Ledger.class).current();
        eventually(() -> follower.bean(Replica.class).reached(now));
    }

    private Plan plan() {
        try {
            return AreaCodec.decodePlan(bytes(shop.client, AreaServlet.PLAN));
        } catch (IOException | BadReportException e) {
            throw new AssertionError(e);
        }
    }

    /** The datagrams of a cycle which says that a page is about to go. */
    private List<byte[]> naming(Eurl page, Place place, Seal seal) {
        Stamp now = shop.bean(Ledger.class).current();
        Cycle cycle = new Cycle(plan(), now.counter(), new Stamp(now.epoch(), now.counter() + 1));
        cycle.add(page, place);
        int cell = cycle.plan().grid().cellOf(place);
        Layout layout = cycle.plan().layout();
        return IntStream.range(0, layout.subcycles())
                .filter(subcycle -> layout.block(layout.slotOf(cell, subcycle)).level() == 0)
                .boxed()
                .flatMap(subcycle -> cycle.fragments(subcycle).stream())
                .map(fragment -> seal.close(AreaCodec.encode(fragment)))
                .toList();
    }

    private void discardWaitingDatagrams() throws IOException {
        antenna.setSoTimeout(1);
        assertThatThrownBy(() -> {
                    while (true) {
                        antenna.receive(new DatagramPacket(new byte[1], 1));
                    }
                })
                .isInstanceOf(SocketTimeoutException.class);
    }

    private byte[] receive() {
        try {
            var packet = new DatagramPacket(new byte[1_500], 1_500);
            antenna.setSoTimeout(5_000);
            antenna.receive(packet);
            return Arrays.copyOf(packet.getData(), packet.getLength());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void send(byte[] datagram, int port) {
        try {
            antenna.send(new DatagramPacket(datagram, datagram.length, LOOPBACK, port));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static byte[] bytes(Visitor node, String target) throws IOException {
        try (var body = URI.create(node.url(target)).toURL().openStream()) {
            return body.readAllBytes();
        }
    }
}
