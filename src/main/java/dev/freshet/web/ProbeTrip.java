package dev.freshet.web;

import dev.freshet.cache.Render;
import dev.freshet.core.Headers;
import dev.freshet.http.Access;
import dev.freshet.http.CacheStatus;
import dev.freshet.http.HttpReason;
import dev.freshet.http.Refusal;
import dev.freshet.http.Rules;
import dev.freshet.url.Resource;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Renders a stored page afresh, for the auditor or for a second look. Only the latter gives attribution evidence. */
final class ProbeTrip extends PassingTrip {
    private final Probe probe;

    private ProbeTrip(Parts parts, Visit visit, HttpServletResponse visitor, Probe probe) {
        super(
                parts,
                visit,
                visitor,
                probe.narrows() ? visit.route().fillOptions() : Render.Options.PASS,
                HttpReason.AUDIT);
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
        Headers headers =
                inside ? arrived.request().headers().without(Probe.HEADER) : Stranger.forwarded(page, probe.headers());
        Visit visit = new Visit(carrier, Stranger.get(headers), page, rules.policyFor(page), Access.SHARED);
        new ProbeTrip(parts, visit, visitor, probe).pass(visit, headers, chain);
    }

    @Override
    @Nullable
    Refusal whyNotRead(int status, Headers headers) {
        return null;
    }

    @Override
    void read(int status, Headers headers, byte[] bytes) {
        if (!probe.narrows()) {
            probe.result().complete(fill.rendering(status, headers, bytes));
        } else if (status == Copy.responseOf(probe.page()).status()) {
            render.compareWith(probe.page(), fill.likeness(status, headers, bytes));
        }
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
}
