package dev.freshet.peer;

import com.google.common.base.Throwables;
import dev.freshet.config.MeshProperties;
import dev.freshet.core.Ticker;
import dev.freshet.mesh.Message;
import dev.freshet.mesh.Seals;
import dev.freshet.mesh.Standing;
import dev.freshet.proxy.Errands;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.jetty.client.BytesRequestContent;
import org.eclipse.jetty.client.CompletableResponseListener;
import org.eclipse.jetty.client.ContentResponse;
import org.eclipse.jetty.client.Request;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The link to one neighbour. Whatever goes wrong on it, the answer is {@link Message.Nothing}, and in time. */
final class Peer {
    private static final Logger log = LoggerFactory.getLogger(Peer.class);
    private static final Message NOTHING = new Message.Nothing();

    private final URI address;
    private final Errands errands;
    private final Seals seals;
    private final MeshProperties settings;
    private final MeshMeters meters;
    private final Ticker ticker;
    private final Standing standing;
    private final AtomicBoolean greeting = new AtomicBoolean();
    private final AtomicInteger lastStatus = new AtomicInteger(200);

    /** What it last called itself. */
    private volatile long name;

    private volatile boolean reached;

    Peer(URI address, Errands errands, Seals seals, MeshProperties settings, MeshMeters meters, Ticker ticker) {
        this.address = address;
        this.errands = errands;
        this.seals = seals;
        this.settings = settings;
        this.meters = meters;
        this.ticker = ticker;
        this.standing = new Standing(settings.shunFor(), ticker);
    }

    long name() {
        return name;
    }

    /** One that refuses connections still is, since that takes no time. One list of peers may serve all edges, and so name this one. */
    boolean isWorthAsking() {
        return standing.isGood() && name != seals.name();
    }

    boolean isUp() {
        return reached && isWorthAsking();
    }

    /** Finds out in the background whether a peer that was away is back. */
    void greetIfAway() {
        if (!(reached && standing.isGood()) && !standing.isShunned() && greeting.compareAndSet(false, true)) {
            var unused = post(
                            new Message.Greeting(),
                            0,
                            Deadline.after(settings.maxWait(), ticker).withGrace())
                    .whenComplete((answer, failure) -> greeting.set(false));
        }
    }

    CompletableFuture<Message> search(Message.Search search, Deadline deadline) {
        return ask(search, 0, deadline);
    }

    /** The edition's very bytes, or none. */
    Optional<byte[]> take(Message.Take take, Deadline deadline) {
        Message answer = deadline.withGrace()
                .await(ask(take, take.edition().length(), deadline))
                .orElse(NOTHING);
        if (!(answer instanceof Message.Delivery delivery)) {
            return Optional.empty();
        }
        if (!take.edition().matches(delivery.body())) {
            lied("a page that does not match the upstream's digest");
            return Optional.empty();
        }
        return Optional.of(delivery.body());
    }

    private CompletableFuture<Message> ask(Message message, int pageBytes, Deadline deadline) {
        return post(message, pageBytes, allowed(message, deadline))
                .thenCompose(answer -> answer instanceof Message.Greeting
                        ? post(message, pageBytes, allowed(message, deadline)) // it has a new name
                        : CompletableFuture.completedFuture(answer));
    }

    /** Only a peer that is known to answer gets longer, so a dead one never does. */
    private Deadline allowed(Message message, Deadline deadline) {
        return reached && standing.isNewTo(message) ? deadline.withGrace() : deadline;
    }

    private CompletableFuture<Message> post(Message message, int pageBytes, Deadline deadline) {
        long millis = deadline.left().toMillis();
        if (millis == 0) {
            return CompletableFuture.completedFuture(NOTHING);
        }
        byte[] sealed = seals.request(name, message);
        Request request = errands.request(address, MeshServlet.PATH)
                .method("POST")
                .body(new BytesRequestContent(sealed))
                .timeout(millis, TimeUnit.MILLISECONDS);
        int limit = Math.max(Errands.SHORT_BYTES, pageBytes + Seals.REPLY_OVERHEAD_BYTES);
        return new CompletableResponseListener(request, limit)
                .send()
                .handle((response, failure) ->
                        failure == null ? read(message, sealed, response) : failed(message, millis, failure));
    }

    private Message read(Message request, byte[] sealed, ContentResponse response) {
        int status = response.getStatus();
        if (lastStatus.getAndSet(status) != status && status != 200) {
            log.warn(
                    "The peer {} answered {}. It must be the public address of an edge with the same --mesh-secret.",
                    address,
                    status);
        }
        if (status != 200) {
            reached = false;
        } else if (seals.openReply(sealed, response.getContent()) instanceof Seals.Letter letter) {
            if (name != letter.from()) {
                name = letter.from();
                standing.restarted();
            }
            // A greeting in reply shows that the request itself was not looked at.
            standing.answered(letter.message() instanceof Message.Greeting greeted ? greeted : request);
            reached = true;
            return letter.message();
        } else {
            lied("an answer that is not sealed with the mesh's secret");
        }
        return NOTHING;
    }

    private Message failed(Message request, long allowedMillis, Throwable failure) {
        reached = false;
        Throwable cause = Throwables.getRootCause(failure);
        if (cause instanceof TimeoutException || cause instanceof SocketTimeoutException) {
            if (!(request instanceof Message.Greeting)) {
                meters.timeouts.increment();
            }
            // It is not to blame if others had used up the wait.
            if (allowedMillis > settings.maxWait().toMillis() / 3) {
                standing.timedOut(request);
            }
            greetIfAway();
        } else if (cause instanceof IllegalArgumentException) { // how Jetty ends a body that is past its limit
            lied("more bytes than were asked for");
        }
        log.debug("The peer {} gave no answer: {}", address, cause.getClass().getSimpleName());
        return NOTHING;
    }

    private void lied(String what) {
        standing.lied();
        meters.lies.increment();
        log.warn(
                "The peer {} sent {}, and is shunned for {} s.",
                address,
                what,
                settings.shunFor().toSeconds());
    }
}
