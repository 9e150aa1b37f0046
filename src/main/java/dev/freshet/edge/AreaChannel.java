package dev.freshet.edge;

import dev.freshet.broadcast.ReportSource;
import dev.freshet.carousel.AreaRelay;
import dev.freshet.carousel.AreaServlet;
import dev.freshet.carousel.Receiver;
import dev.freshet.client.Poll;
import dev.freshet.config.GeoProperties;
import dev.freshet.geo.AreaCodec;
import dev.freshet.geo.AreaReport;
import dev.freshet.geo.Fragment;
import dev.freshet.geo.Plan;
import dev.freshet.proxy.Errands;
import dev.freshet.report.Coding;
import dev.freshet.report.Stamp;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the reports for one area, and the full ones for as long as the {@link District} needs them. */
final class AreaChannel implements Channel {
    private static final Logger log = LoggerFactory.getLogger(AreaChannel.class);
    private static final Duration BETWEEN_PLANS = Duration.ofSeconds(2);

    private static final Duration AFTER_REFUSAL = Duration.ofMinutes(1);

    /** A node that holds no connections for an area, as no edge does. */
    private record Refusal(URI node, long nanos) {}

    private final District district;
    private final Replica replica;
    private final Upstream upstream;
    private final Channel full;
    private final GeoProperties.Listen listen;
    private final Optional<Receiver> receiver;
    private volatile boolean listeningInFull;
    private volatile boolean warned;

    // Touched by the listening thread alone.
    private @Nullable Plan plan;
    private long planAskedNanos;
    private @Nullable Refusal refusal;

    AreaChannel(
            District district,
            Replica replica,
            Upstream upstream,
            GeoProperties.Listen listen,
            Optional<Receiver> receiver) {
        this.district = district;
        this.replica = replica;
        this.upstream = upstream;
        this.full = new FullChannel(replica, upstream);
        this.listen = listen;
        this.receiver = receiver;
        this.planAskedNanos = replica.ticker().nanos() - BETWEEN_PLANS.toNanos();
    }

    @Override
    public void poll(URI node, Duration patience) throws IOException {
        if (district.needsFullReports() || !pollRange(node, patience)) {
            pollInFull(node, patience);
        }
        if (listeningInFull != district.needsFullReports()) {
            upstream.hangUp();
        }
    }

    @Override
    public void listen(Runnable afterEach) throws IOException {
        listeningInFull = district.needsFullReports();
        if (listeningInFull) {
            full.listen(afterEach);
            return;
        }
        switch (listen) {
            case CHANGES -> {
                Stamp seen = replica.position().orElse(null);
                hold(AreaRelay.target(AreaServlet.STREAM, district.area(), Coding.ELIDED, seen), message -> {
                    if (!district.needsFullReports()) {
                        district.pushed(range(message));
                        afterEach.run();
                    }
                });
            }
            case CAROUSEL ->
                hold(
                        AreaServlet.CAROUSEL + "?area=" + district.area(),
                        message -> overhear(Upstream.read(AreaCodec::decodeFragment, message)));
            case UDP -> {
                while (!district.needsFullReports() && !Thread.currentThread().isInterrupted()) {
                    receiver.orElseThrow().receive().ifPresent(this::overhear);
                }
            }
        }
    }

    /** To be refused after every poll would cost a thin link more than the polls do. */
    private void hold(String target, Upstream.Ear ear) throws IOException {
        Refusal attempt = new Refusal(upstream.address(), replica.ticker().nanos());
        if (refusal != null
                && refusal.node().equals(attempt.node())
                && attempt.nanos() - refusal.nanos() < AFTER_REFUSAL.toNanos()) {
            throw new Upstream.Refused(501);
        }
        try {
            upstream.listen(target, ear);
        } catch (Upstream.Refused e) {
            refusal = e.status == 501 ? attempt : null;
            throw e;
        }
    }

    /** False if the gateway has no reports by area. */
    private boolean pollRange(URI node, Duration patience) throws IOException {
        Poll poll = replica.ask();
        String target = AreaRelay.target(AreaServlet.POLL, district.area(), Coding.ELIDED, poll.since());
        Errands.Reply reply = upstream.get(node, target + "&nonce=" + poll.nonce(), patience, AreaCodec.MAX_BYTES);
        if (reply.status() == 404) {
            if (!warned) {
                log.warn("{} has no reports by area (freshet.geo.enabled), so this edge follows the full ones.", node);
            }
            warned = true;
            district.widen();
            return false;
        }
        Duration age = Upstream.ageOf(poll, reply.orRefusal());
        district.polled(poll, range(reply.body()), age);
        return true;
    }

    private void pollInFull(URI node, Duration patience) throws IOException {
        if (district.hasGaps()) {
            Poll asked = replica.ask();
            Poll forWindow = new Poll(asked.number(), asked.askedNanos(), null);
            ReportSource.Issued answer = upstream.poll(node, forWindow, patience);
            district.filledIn(forWindow, answer.report(), answer.age());
        } else {
            full.poll(node, patience);
        }
    }

    private AreaReport range(byte[] message) throws IOException {
        AreaReport range = Upstream.read(AreaCodec::decodeRange, message);
        if (!range.area().equals(district.area())) {
            throw new IOException("its report is for another area");
        }
        return range;
    }

    private void overhear(Fragment fragment) {
        long now = replica.ticker().nanos();
        if ((plan == null || plan.id() != fragment.plan()) && now - planAskedNanos >= BETWEEN_PLANS.toNanos()) {
            planAskedNanos = now;
            try {
                Errands.Reply reply =
                        upstream.get(upstream.address(), AreaServlet.PLAN, BETWEEN_PLANS, Errands.SHORT_BYTES);
                plan = Upstream.read(AreaCodec::decodePlan, reply.orRefusal().body());
            } catch (IOException e) {
                log.debug("The carousel's plan could not be fetched; polls bring the changes meanwhile", e);
            }
        }
        if (plan != null) {
            district.overhear(fragment, plan);
        }
    }
}
