package dev.freshet.admin;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.admin.api.ApiException;
import dev.freshet.admin.stats.RouteTally;
import dev.freshet.admin.stats.Traffic;
import dev.freshet.cache.FillReason;
import dev.freshet.core.Headers;
import dev.freshet.core.Reason;
import dev.freshet.http.CacheStatus;
import dev.freshet.http.HttpReason;
import dev.freshet.store.Page;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import dev.freshet.web.Outcome;
import dev.freshet.web.OutcomeListener;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Says why a page is or is not cached, by asking for it through the cache and watching what becomes of it. */
final class Explainer implements OutcomeListener {
    private static final int MAX_AT_ONCE = 4;
    private static final int MAX_OVERHEARD = 1_000;
    private static final Duration OUTCOME_WAIT = Duration.ofSeconds(2);

    /** It takes a few renders to prove a new route and to tell its neighbours apart, and a commit may spoil one. */
    private static final int MAX_RENDERS = 6;

    private static final Set<Reason> PASSING = Set.of(FillReason.ROUTE_UNPROVEN, FillReason.CHANGED_DURING_RENDER);
    private static final Pattern DETAIL = Pattern.compile("detail=([\\w-]+)");

    /**
     * What became of a stranger's request.
     *
     * @param outcome hit, stored or not-cached
     * @param copy the stored page, with what it depends on
     * @param render the statements of the latest render, and whose each was; null if they are not known
     * @param visitors why other requests on the route were not cached, such as for their cookies
     */
    record Explanation(
            String url,
            int status,
            boolean cached,
            String outcome,
            @Nullable String reason,
            String explanation,
            String detail,
            @Nullable String rule,
            PageViews.@Nullable Stored copy,
            PageViews.@Nullable Heard render,
            List<RouteTally.Cause> visitors) {}

    private record Watch(Address address, BlockingQueue<Outcome> heard) {}

    private final OwnPort port;
    private final PageViews pages;
    private final Traffic traffic;
    private final Semaphore turns = new Semaphore(MAX_AT_ONCE);
    private final List<Watch> watches = new CopyOnWriteArrayList<>();

    Explainer(OwnPort port, PageViews pages, Traffic traffic) {
        this.port = port;
        this.pages = pages;
        this.traffic = traffic;
    }

    @Override
    public void on(Outcome outcome) {
        if (watches.isEmpty()) {
            return;
        }
        // By path, since a rule may take parameters out of the query.
        for (Watch watch : watches) {
            if (watch.address().url().path().equals(outcome.resource().url().path())
                    && watch.address().hosts(outcome.resource())) {
                watch.heard().offer(outcome);
            }
        }
    }

    Explanation explain(Address address) {
        if (!turns.tryAcquire()) {
            throw new ApiException(429, MAX_AT_ONCE + " pages are being explained already; try again in a moment.");
        }
        try {
            String host = hostFor(address);
            String scheme = visitorsScheme();
            Outcome outcome = ask(scheme, host, address.url());
            for (int renders = 1; renders < MAX_RENDERS && mayPass(outcome); renders++) {
                outcome = ask(scheme, host, address.url());
            }
            return describe(outcome);
        } finally {
            turns.release();
        }
    }

    private String hostFor(Address address) {
        return Optional.ofNullable(address.host())
                .or(() -> pages.pagesAt(address)
                        .findFirst()
                        .map(page -> page.resource().host()))
                .or(traffic::usualHost)
                .orElseGet(port::authority);
    }

    /** Behind a TLS proxy, the port's own scheme would get the site's redirect explained in place of the page. */
    private String visitorsScheme() {
        return traffic.usualScheme().orElseGet(port::scheme);
    }

    /** Visitors may ask for the page at the same time, so the outcome is the one that agrees with the response. */
    private Outcome ask(String scheme, String host, PageUrl url) {
        var watch = new Watch(new Address(host, url), new ArrayBlockingQueue<>(MAX_OVERHEARD));
        watches.add(watch);
        try {
            Headers response = port.get(scheme, host, url);
            String said = String.join(",", response.all(CacheStatus.HEADER));
            String member = said.substring(said.lastIndexOf(',') + 1).strip();
            long deadline = System.nanoTime() + OUTCOME_WAIT.toNanos();
            while (member.startsWith("freshet") && System.nanoTime() - deadline < 0) {
                Outcome heard = watch.heard().poll();
                if (heard == null) {
                    Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(5));
                } else if (agrees(heard, member, response.first("Freshet-EURL"))) {
                    return heard;
                }
            }
            throw new ApiException(
                    422,
                    "The request for this URL did not pass through the cache"
                            + (member.isEmpty() ? "." : "; its Cache-Status is \"" + member + "\"."));
        } finally {
            watches.remove(watch);
        }
    }

    private static boolean agrees(Outcome outcome, String member, @Nullable String eurl) {
        if (outcome instanceof Outcome.NotCached refused) {
            Matcher detail = DETAIL.matcher(member);
            return detail.find() && detail.group(1).equals(refused.reason().code());
        }
        return member.contains(outcome instanceof Outcome.Hit ? "; hit" : "; stored")
                && (eurl == null || eurl.equals(outcome.resource().url().eurl().toString()));
    }

    private boolean mayPass(Outcome outcome) {
        return outcome instanceof Outcome.NotCached refused
                && (PASSING.contains(refused.reason())
                        || (wasJudged(refused) && pages.isProvisional(refused.resource())));
    }

    /** A page that HTTP's rules refuse never has its statements looked at, so any on record are an older render's. */
    private static boolean wasJudged(Outcome.NotCached refused) {
        return !(refused.reason() instanceof HttpReason);
    }

    private Explanation describe(Outcome outcome) {
        Resource resource = outcome.resource();
        List<RouteTally.Cause> visitors = traffic.causesOnRoute(resource);
        if (outcome instanceof Outcome.NotCached refused) {
            Reason reason = refused.reason();
            return new Explanation(
                    resource.toString(),
                    outcome.status(),
                    false,
                    "not-cached",
                    reason.code(),
                    reason.explanation(),
                    refused.detail(),
                    RouteTally.ruleFor(resource, reason, refused.detail()),
                    null,
                    wasJudged(refused) ? pages.heard(resource).orElse(null) : null,
                    visitors.stream()
                            .filter(cause -> !cause.reason().equals(reason.code()))
                            .toList());
        }
        Page page = outcome instanceof Outcome.Hit hit ? hit.page() : ((Outcome.Stored) outcome).page();
        return new Explanation(
                resource.toString(),
                outcome.status(),
                true,
                outcome instanceof Outcome.Hit ? "hit" : "stored",
                null,
                page.stamp() == null
                        ? "It is kept for the lifetime that its headers give. No commit will drop it."
                        : "It is kept until a commit changes what it read, or its lifetime ends.",
                "",
                null,
                pages.describe(page),
                pages.heard(resource).orElse(null),
                visitors);
    }
}
