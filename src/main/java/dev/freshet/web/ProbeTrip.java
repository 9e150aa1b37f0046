package dev.freshet.web;

import dev.freshet.cache.Render;
import dev.freshet.core.Headers;
import dev.freshet.http.Access;
import dev.freshet.http.CacheStatus;
import dev.freshet.http.Fields;
import dev.freshet.http.HttpReason;
import dev.freshet.http.Refusal;
import dev.freshet.http.Request;
import dev.freshet.http.Rules;
import dev.freshet.url.Resource;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Renders a stored page afresh for the auditor. It is no fill, so it gives its route no evidence and takes none. */
final class ProbeTrip extends PassingTrip {
    /** From the range kept for documentation. Sites trust loopback more than they trust a stranger. */
    private static final String STRANGER = "192.0.2.1";

    private final Probe probe;

    private ProbeTrip(Parts parts, Visit visit, HttpServletResponse visitor, Probe probe) {
        super(parts, visit, visitor, Render.Options.PASS, HttpReason.AUDIT);
        this.probe = probe;
    }

    static void run(
            Parts parts,
            Rules rules,
            Probe probe,
            HttpServletRequest carrier,
            HttpServletResponse visitor,
            FilterChain chain)
            throws IOException, ServletException {
        Resource page = probe.page().resource();
        Visit arrived = Visit.of(carrier, rules);
        boolean inside = parts.placement() == Placement.APPLICATION;
        if (inside && !arrived.resource().equals(page)) {
            // The application reads its scheme and host from the container, which took this for another page.
            probe.result().complete(Optional.empty());
            Replies.own(visitor, 421, CacheStatus.ownAnswer(HttpReason.AUDIT), HttpReason.AUDIT);
            return;
        }
        Headers headers = inside ? arrived.request().headers().without(Probe.HEADER) : forwarded(page, probe.headers());
        Visit visit = new Visit(
                carrier,
                new Request("GET", headers, () -> STRANGER, false),
                page,
                rules.policyFor(page),
                Access.SHARED);
        new ProbeTrip(parts, visit, visitor, probe).pass(visit, headers, chain);
    }

    @Override
    @Nullable
    Refusal whyNotRead(int status, Headers headers) {
        return null;
    }

    @Override
    void read(int status, Headers headers, byte[] bytes) {
        probe.result().complete(fill.rendering(status, headers, bytes));
    }

    @Override
    void unread(Refusal why) {
        // The container writes such a body itself. The status, which no stored page got this way, says enough.
        probe.result()
                .complete(
                        why.reason() == HttpReason.CONTAINER_PAGE
                                ? fill.rendering(response.getStatus(), response.headers(), new byte[0])
                                : Optional.empty());
    }

    /** What the public port would have added for a visitor to that page. */
    private static Headers forwarded(Resource page, Headers own) {
        Headers usual = Headers.NONE
                .plus("Host", page.host())
                .plus("X-Forwarded-For", STRANGER)
                .plus("X-Forwarded-Proto", page.scheme())
                .plus("X-Forwarded-Host", page.host())
                .plus("X-Real-IP", STRANGER)
                .plus("Forwarded", "for=" + STRANGER + ";proto=" + page.scheme() + ";host=\"" + page.host() + "\"");
        return Fields.concat(Fields.keep(usual, field -> !own.has(field.name())), own);
    }
}
