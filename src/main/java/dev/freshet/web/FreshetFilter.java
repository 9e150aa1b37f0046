package dev.freshet.web;

import dev.freshet.cache.Tracker;
import dev.freshet.config.HttpProperties;
import dev.freshet.core.Headers;
import dev.freshet.core.Reason;
import dev.freshet.core.Ticker;
import dev.freshet.http.Access;
import dev.freshet.http.CacheStatus;
import dev.freshet.http.HttpReason;
import dev.freshet.http.Rules;
import dev.freshet.store.Page;
import dev.freshet.store.PageStore;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import dev.freshet.web.Copies.Found;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The HTTP cache, as a servlet filter: before the proxy at a gateway or an edge, and before the
 * application's own servlets in library mode. Register it with async support, for the request and async
 * dispatches.
 */
public final class FreshetFilter implements Filter, AutoCloseable {
    /** A render for another variant earns a second wait, but nobody queues behind render after render. */
    private static final int MAX_WAITS = 2;

    private final Rules rules;
    private final Parts parts;
    private final Renewals renewals;

    /**
     * Makes a filter.
     *
     * @param clock only for comparing the dates in headers; ages are measured by {@code ticker}
     * @param listeners asked for each outcome, so that a listener may itself depend on this filter
     */
    public FreshetFilter(
            Placement placement,
            HttpProperties http,
            Rules rules,
            Tracker tracker,
            PageStore store,
            Ticker ticker,
            Clock clock,
            List<BodyTransform> transforms,
            PageLabels labels,
            Supplier<List<OutcomeListener>> listeners,
            Oversight oversight,
            Detour detour) {
        this.rules = rules;
        this.parts = new Parts(
                placement,
                http,
                tracker,
                ticker,
                clock,
                new Copies(tracker, store, ticker),
                new SharedRenders(http, ticker),
                new Buffers(http),
                placement == Placement.EDGE ? List.of() : List.copyOf(transforms),
                labels,
                new Outcomes(listeners),
                oversight,
                detour);
        this.renewals = new Renewals(new Refills(rules, parts), parts.copies());
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (request.getDispatcherType() == DispatcherType.REQUEST
                && request instanceof HttpServletRequest http
                && response instanceof HttpServletResponse visitor
                && !isFreshetsOwn(http)) {
            Probe probe = parts.oversight().probeOf(http);
            if (probe != null) {
                ProbeTrip.run(parts, rules, probe, http, visitor, chain);
            } else if (parts.oversight().isShadow()) {
                ShadowTrip.run(parts, Visit.of(http, rules), visitor, chain);
            } else {
                answer(Visit.of(http, rules), visitor, chain);
            }
        } else {
            chain.doFilter(request, response);
            if (request.getDispatcherType() == DispatcherType.ASYNC) {
                OriginTrip.resumed(request);
            }
        }
    }

    /** Answers plain hits ahead of this filter, on Freshet's own server. */
    public QuickHits quickHits() {
        return new QuickHits(rules, parts);
    }

    /** Fills this cache ahead of its visitors. */
    public Refills refills() {
        return new Refills(rules, parts);
    }

    /** Lets expired copies be renewed in the background. Without a source, one visitor waits for each renewal. */
    public void renewFrom(Refills.Source origin) {
        renewals.fetchFrom(origin);
    }

    @Override
    public void close() {
        renewals.close();
        parts.buffers().close();
    }

    static boolean isFreshetsOwn(HttpServletRequest request) {
        return request.getRequestURI()
                .startsWith("/_freshet/", request.getContextPath().length());
    }

    private void answer(Visit visit, HttpServletResponse visitor, FilterChain chain)
            throws IOException, ServletException {
        if (parts.http().rewriteLinks() && redirectedToTypeB(visit, visitor)) {
            return;
        }
        Found found = visit.access() instanceof Access.Bypass
                ? Found.NOTHING
                : parts.copies().find(visit);
        if (found instanceof Found.Usable usable) {
            hit(visit, visitor, usable.page());
        } else if (visit.request().isRead() && visit.request().cacheControl().has("only-if-cached")) {
            answerAlone(visit, visitor, 504, HttpReason.ONLY_IF_CACHED);
        } else if (visit.isShared()) {
            miss(visit, visitor, chain, found);
        } else {
            new OriginTrip(parts, visit, visitor, null, Found.NOTHING).run(chain);
        }
    }

    private void miss(Visit visit, HttpServletResponse visitor, FilterChain chain, Found first)
            throws IOException, ServletException {
        if (servedWhileRenewed(visit, visitor, first, renewals::start)) {
            return;
        }
        Found found = first;
        int waitsLeft = MAX_WAITS;
        while (!(found instanceof Found.Usable)) {
            Resource resource = visit.resource();
            try (SharedRenders.Turn turn = waitsLeft > 0
                    ? parts.renders().join(resource, parts.copies().expectedVariant(visit))
                    : parts.renders().alone(resource)) {
                if (!turn.leads()) {
                    if (servedWhileRenewed(visit, visitor, found, byTheLeader -> true)) {
                        return;
                    }
                    waitsLeft = turn.await() ? waitsLeft - 1 : 0;
                } else if (!turn.awaitSlot()) {
                    visitor.setHeader("Retry-After", "1");
                    answerAlone(visit, visitor, 503, HttpReason.ORIGIN_BUSY);
                    return;
                }
                // A leader looks again too: the last one may have finished just before it joined.
                found = parts.copies().find(visit);
                if (turn.leads() && !(found instanceof Found.Usable)) {
                    new OriginTrip(parts, visit, visitor, turn, found).run(chain);
                    return;
                }
            }
        }
        hit(visit, visitor, ((Found.Usable) found).page());
    }

    private void hit(Visit visit, HttpServletResponse visitor, Page page) throws IOException {
        int status = Replies.hit(visit.request(), visitor, page, parts.ticker().nanos());
        parts.outcomes().publish(new Outcome.Hit(visit.resource(), status, page));
    }

    private boolean servedWhileRenewed(Visit visit, HttpServletResponse visitor, Found found, Predicate<Page> renewed)
            throws IOException {
        long now = parts.ticker().nanos();
        if (found instanceof Found.Stale stale
                && Copy.responseOf(stale.page())
                        .freshness()
                        .mayCoverRenewal(visit.request().cacheControl(), now)
                && renewed.test(stale.page())) {
            String member = CacheStatus.staleHit(HttpReason.STALE_WHILE_REVALIDATE);
            int status = Replies.send(visit.request(), visitor, stale.page(), now, member, Headers.NONE);
            parts.outcomes().publish(new Outcome.Hit(visit.resource(), status, stale.page()));
            return true;
        }
        return false;
    }

    /** A GET form puts its fields after its action, as in {@code /search!.html?q=tea}, in place of any query. */
    private boolean redirectedToTypeB(Visit visit, HttpServletResponse visitor) throws IOException {
        PageUrl asked = visit.resource().url();
        if (asked.query() == null || !asked.path().equals(visit.servletRequest().getRequestURI())) {
            return false;
        }
        String path = PageUrl.ofTarget(asked.path()).path();
        if (path.equals(asked.path())) {
            return false;
        }
        PageUrl meant = new PageUrl(path + "?" + asked.query());
        String target = LinkRewriter.survivesInAPath(asked.query()) ? meant.typeB() : meant.typeA();
        visitor.setHeader(
                "Location", visit.resource().scheme() + "://" + visit.resource().host() + target);
        answerAlone(visit, visitor, 307, HttpReason.TYPE_B_REDIRECT);
        return true;
    }

    private void answerAlone(Visit visit, HttpServletResponse visitor, int status, Reason reason) throws IOException {
        Replies.own(visitor, status, CacheStatus.ownAnswer(reason), reason);
        parts.outcomes().publish(new Outcome.NotCached(visit.resource(), status, Duration.ZERO, true, reason, ""));
    }
}
