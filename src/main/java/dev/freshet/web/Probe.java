package dev.freshet.web;

import dev.freshet.core.Headers;
import dev.freshet.http.Fields;
import dev.freshet.http.StoredResponse;
import dev.freshet.store.Page;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * A request for a fresh render of a stored page. It reaches the origin past the store, and its body is not kept.
 *
 * @param narrows whether its statements are compared with those that the page was stored with
 */
public record Probe(Page page, boolean narrows, CompletableFuture<Optional<Rendering>> result) {
    /** Names the probe on the request that carries it. The origin never sees it. */
    public static final String HEADER = "Freshet-Probe";

    /** What a stranger sends to get the page's variant, less {@code Host} and the forwarding headers. */
    public Headers headers() {
        StoredResponse stored = Copy.responseOf(page);
        Headers headers = stored.variant().requestHeaders();
        boolean html = Fields.mediaType(stored.headers()).equals("text/html");
        for (Headers.Field usual : List.of(
                new Headers.Field("accept", html ? "text/html,*/*;q=0.8" : "*/*"),
                new Headers.Field("accept-encoding", "identity"),
                new Headers.Field("user-agent", "freshet-auditor"))) {
            // A header that the page varies on, and that its request lacked, has to stay away.
            if (!headers.has(usual.name()) && !stored.variant().names().contains(usual.name())) {
                headers = headers.plus(usual.name(), usual.value());
            }
        }
        return headers;
    }
}
