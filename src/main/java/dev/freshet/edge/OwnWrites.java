package dev.freshet.edge;

import dev.freshet.core.Headers;
import dev.freshet.http.StoredHeaders;
import dev.freshet.report.Stamp;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds the answer to a write until this edge's hits show it, or else stops the hits. */
final class OwnWrites {
    private static final Logger log = LoggerFactory.getLogger(OwnWrites.class);

    /** For the fence, and again for the reports. */
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    private final Replica replica;
    private final Upstream upstream;
    private final CatchUp catchUp;

    OwnWrites(Replica replica, Upstream upstream, CatchUp catchUp) {
        this.replica = replica;
        this.upstream = upstream;
        this.catchUp = catchUp;
    }

    /** Returns the stamp that an edge further out must reach; without one, it voids its copies too. */
    Optional<Stamp> await(Headers response) {
        Optional<Stamp> stated =
                Optional.ofNullable(response.first(StoredHeaders.STAMP)).flatMap(Stamp::parse);
        try {
            // A streamed answer was stamped before its end, and one that broke off may have no stamp at all.
            Stamp stamp =
                    stated.isPresent() && response.has("Content-Length") ? stated.get() : upstream.fence(PATIENCE);
            if (catchUp.reach(stamp, PATIENCE)) {
                return Optional.of(stamp);
            }
        } catch (IOException e) {
            log.debug("A write could not be confirmed", e);
        }
        replica.doubt();
        return Optional.empty();
    }
}
