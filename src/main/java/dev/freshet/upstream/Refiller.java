package dev.freshet.upstream;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.cache.FillReason;
import dev.freshet.core.Headers;
import dev.freshet.core.Reason;
import dev.freshet.proxy.Errands;
import dev.freshet.proxy.OriginProxy;
import dev.freshet.web.Refills;
import java.io.IOException;
import java.time.Duration;
import org.eclipse.jetty.client.Request;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fetches a page into this node's cache, from wherever its misses go. */
public final class Refiller {
    private static final Logger log = LoggerFactory.getLogger(Refiller.class);

    /** Pages are fetched one at a time, so a slow one must not hold up the others for long. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private static final Duration SETTLING = Duration.ofMillis(100);

    /** Of a render that a change overtook. */
    private static final int RETRIES = 2;

    private final Refills refills;
    private final Errands errands;
    private final OriginProxy proxy;

    Refiller(Refills refills, Errands errands, OriginProxy proxy) {
        this.refills = refills;
        this.errands = errands;
        this.proxy = proxy;
    }

    /**
     * Call between choosing pages and fetching them. A change can be reported before the database shows
     * it to every connection, and a render that starts in between is refused.
     */
    public static void letChangesSettle() {
        Uninterruptibles.sleepUninterruptibly(SETTLING);
    }

    /** Returns whether the page is stored afterwards. */
    public boolean refill(Refills.Name name) {
        try {
            Reason refusal = refills.refill(name, this::get);
            for (int retry = 0; retry < RETRIES && refusal == FillReason.CHANGED_DURING_RENDER; retry++) {
                letChangesSettle();
                refusal = refills.refill(name, this::get);
            }
            return refusal == null;
        } catch (IOException | IllegalArgumentException e) {
            log.debug("A page of {} could not be fetched ahead", name.resource().route(), e);
            return false;
        }
    }

    Refills.Answer get(String target, Headers headers, int maxBytes) throws IOException {
        Request request = errands.request(proxy.origin(), target)
                .headers(fields -> headers.fields().forEach(field -> fields.add(field.name(), field.value())));
        // The client parses a target, which the proxy does not. What it would send otherwise is another page.
        String sent = request.getPath() + (request.getQuery() == null ? "" : "?" + request.getQuery());
        if (!sent.equals(target) || !target.matches("/(?!/)[!-~]*")) {
            throw new IOException("the URL cannot be sent as it was received");
        }
        Errands.Reply reply = errands.send(request, PATIENCE, maxBytes);
        return new Refills.Answer(reply.status(), reply.headers(), reply.body());
    }
}
