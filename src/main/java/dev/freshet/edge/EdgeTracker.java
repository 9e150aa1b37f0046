package dev.freshet.edge;

import dev.freshet.attribution.Likeness;
import dev.freshet.cache.Render;
import dev.freshet.cache.Tracker;
import dev.freshet.client.Fetch;
import dev.freshet.core.Headers;
import dev.freshet.core.Reason;
import dev.freshet.core.Ticker;
import dev.freshet.http.StoredHeaders;
import dev.freshet.report.Stamp;
import dev.freshet.store.Content;
import dev.freshet.store.Page;
import dev.freshet.url.Eurl;
import dev.freshet.url.Resource;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Tracks pages where no SQL can be seen: by the stamps that they come with, and the reports that follow. */
final class EdgeTracker implements Tracker {
    private final Replica replica;
    private final OwnWrites writes;
    private final Ticker ticker;

    EdgeTracker(Replica replica, OwnWrites writes, Ticker ticker) {
        this.replica = replica;
        this.writes = writes;
        this.ticker = ticker;
    }

    @Override
    public @Nullable Reason admitHit() {
        return replica.suspended();
    }

    @Override
    public boolean admitsAtOnce() {
        return true;
    }

    @Override
    public Render begin(Resource resource, Render.Options options) {
        return new Trip(resource);
    }

    @Override
    public void drop(Page page, Reason cause) {
        replica.drop(page, cause);
    }

    private final class Trip implements Render {
        private final Resource resource;
        private final Fetch fetch = replica.beginFetch();
        private final String id = randomId();
        private Optional<Stamp> stamp = Optional.empty();
        private Optional<Eurl> eurl = Optional.empty();

        Trip(Resource resource) {
            this.resource = resource;
        }

        @Override
        public String id() {
            return id;
        }

        @Override
        public Verdict finish(Headers response, Likeness likeness) {
            if (!response.has(StoredHeaders.STAMP) && !response.has(StoredHeaders.EURL)) {
                return new Verdict.NoSql();
            }
            stamp = Optional.ofNullable(response.first(StoredHeaders.STAMP)).flatMap(Stamp::parse);
            eurl = Optional.ofNullable(response.first(StoredHeaders.EURL)).flatMap(Eurl::parse);
            return stamp.isPresent() && eurl.isPresent()
                    ? new Verdict.Trackable(null)
                    : new Verdict.Untrackable(EdgeReason.BAD_STAMP, "");
        }

        @Override
        public Admission store(String variant, Content content, Duration lifetime) {
            Page page = new Page(resource, variant, content, ticker.nanos() + lifetime.toNanos(), stamp.orElseThrow());
            Reason objection = replica.keep(fetch, page, eurl.orElseThrow());
            return objection == null ? new Admission.Stored(page) : new Admission.Refused(objection);
        }

        @Override
        public Optional<Stamp> awaitWrites(Headers response) {
            return writes.await(response);
        }

        @Override
        public void close() {}
    }

    /** It only has to differ: the gateway gives each request an id of its own. */
    private static String randomId() {
        Random random = ThreadLocalRandom.current();
        return HexFormat.of().toHexDigits(random.nextLong()) + HexFormat.of().toHexDigits(random.nextLong());
    }
}
