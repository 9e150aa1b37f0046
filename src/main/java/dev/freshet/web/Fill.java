package dev.freshet.web;

import com.google.common.base.Ascii;
import com.google.common.collect.Comparators;
import dev.freshet.attribution.Likeness;
import dev.freshet.cache.Render;
import dev.freshet.cache.Render.Admission;
import dev.freshet.cache.Render.Verdict;
import dev.freshet.core.Headers;
import dev.freshet.core.Reason;
import dev.freshet.http.Access;
import dev.freshet.http.Body;
import dev.freshet.http.CacheControl;
import dev.freshet.http.CacheStatus;
import dev.freshet.http.Conditions;
import dev.freshet.http.DefaultPolicy;
import dev.freshet.http.Fields;
import dev.freshet.http.Freshness;
import dev.freshet.http.HttpReason;
import dev.freshet.http.Lifetimes;
import dev.freshet.http.Refusal;
import dev.freshet.http.StoredHeaders;
import dev.freshet.http.StoredResponse;
import dev.freshet.http.Storing;
import dev.freshet.http.Variant;
import dev.freshet.store.Page;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Judges one response of the origin, and turns it into a stored page if it may be one. */
final class Fill {
    sealed interface Result {
        record Stored(Page page) implements Result {}

        record Refused(Refusal why) implements Result {}
    }

    /** A body, and the headers that describe it. */
    private record Entity(Headers headers, Body body, String originDigest) {}

    private static final Logger log = LoggerFactory.getLogger(Fill.class);

    private final Parts parts;
    private final Visit visit;
    private final Render render;
    private final long startNanos;
    private final Copies.Seen seen;

    Fill(Parts parts, Visit visit, Render render, long startNanos) {
        this.parts = parts;
        this.visit = visit;
        this.render = render;
        this.startNanos = startNanos;
        this.seen = parts.copies().seen(visit.resource());
    }

    /** Why a response that starts like this cannot be stored, whatever SQL runs for it; null if it might be. */
    @Nullable
    Refusal refusal(int status, Headers origin) {
        Headers hopeful = visit.isShared() ? visit.route().asTracked(edited(origin)) : origin;
        Refusal why = DefaultPolicy.refusal(visit.access(), status, hopeful);
        if (why == null && visit.request().cacheControl().has("no-store")) {
            return HttpReason.REQUEST_NO_STORE.refusal();
        }
        if (why == null && parts.placement() == Placement.EDGE && CacheStatus.refusedUpstream(origin)) {
            return HttpReason.NOT_STORED_UPSTREAM.refusal();
        }
        if (why == null && origin.has(StoredHeaders.STAMP) && visit.access() instanceof Access.Personal personal) {
            // The upstream's rules let it share a tracked page. Kept here as personal, no report would drop it.
            return personal.why();
        }
        return why;
    }

    /** Why a rule keeps this body out of the cache; null if none does. */
    @Nullable
    Refusal refusalOfText(Headers origin, byte[] bytes) {
        return visit.isShared()
                ? visit.route().bypass(origin, bytes, parts.buffers().maxBody())
                : null;
    }

    Headers edited(Headers origin) {
        return visit.isShared() ? visit.route().edit(origin) : origin;
    }

    /**
     * Stores a whole response, against which {@link #refusal} and {@link #refusalOfText} had nothing.
     *
     * @param withheld the headers with Freshet's own names that were left out of {@code origin}
     */
    Result store(int status, Headers origin, Headers withheld, byte[] bytes) {
        Headers headers = Lifetimes.dated(edited(origin), parts.clock().instant());
        Duration age = age(headers);
        // What a personal request read is not followed.
        Verdict verdict = visit.access() instanceof Access.Personal personal
                ? new Verdict.Untrackable(
                        personal.why().reason(), personal.why().detail())
                : render.finish(origin, likeness(status, origin, bytes));

        Storing storing;
        if (verdict instanceof Verdict.Trackable reads) {
            headers = Fields.concat(
                    visit.route().asTracked(headers), parts.labels().of(visit.resource(), withheld));
            storing = DefaultPolicy.tracked(headers, age, reads, visit.route(), parts.placement() == Placement.EDGE);
        } else {
            storing = untracked(status, headers, age, verdict);
        }
        if (storing instanceof Storing.Refused refused) {
            return new Result.Refused(refused.why());
        }
        Optional<Entity> entity;
        try {
            entity = entity(headers, bytes);
        } catch (IOException brokenGzip) {
            return new Result.Refused(HttpReason.CUT_SHORT.refusal());
        }
        if (entity.isEmpty()) {
            return new Result.Refused(HttpReason.TOO_LARGE.refusal());
        }
        if (storing instanceof Storing.Tracked tracked) {
            Duration cap = parts.oversight().lifetimeCap(visit.resource());
            return track(
                    status,
                    entity.get(),
                    age,
                    cap == null ? tracked.lifetime() : Comparators.min(tracked.lifetime(), age.plus(cap)));
        }
        boolean isPublic = CacheControl.ofResponse(origin).isPublic();
        return keep(describe(
                status,
                entity.get(),
                age,
                ((Storing.Untracked) storing).lifetime(),
                verdict instanceof Verdict.NoSql,
                isPublic));
    }

    /** An untracked copy as the origin's 304 has brought it up to date, whether or not it may be kept. */
    StoredResponse refreshed(StoredResponse old, Headers notModified) {
        Headers news = Lifetimes.dated(edited(notModified), parts.clock().instant());
        Entity entity = new Entity(Conditions.refreshed(old.headers(), news), old.body(), old.originDigest());
        Duration age = age(news);
        Storing storing = DefaultPolicy.untracked(entity.headers(), age, null, visit.route());
        Duration lifetime = storing instanceof Storing.Untracked untracked ? untracked.lifetime() : Duration.ZERO;
        // SQL that ran for the 304 need not be all that the page reads, so the next time it is rendered whole.
        boolean revalidates = render.finish(notModified, Likeness.NONE) instanceof Verdict.NoSql;
        boolean timed = revalidates || Lifetimes.isExplicit(entity.headers());
        boolean isPublic =
                old.isPublic() && CacheControl.ofResponse(entity.headers()).isPublic();
        return describe(old.status(), entity, age, timed ? lifetime : Duration.ZERO, revalidates, isPublic);
    }

    /** Stores a {@linkplain #refreshed refreshed} copy, unless the 304 forbids that. */
    Result renew(StoredResponse refreshed, Headers notModified) {
        Refusal why = DefaultPolicy.refusal(
                visit.access(), refreshed.status(), Conditions.refreshed(refreshed.headers(), edited(notModified)));
        return why == null ? keep(refreshed) : new Result.Refused(why);
    }

    /** A response as a visitor would get it had it been stored; empty if its body cannot be read. */
    Optional<Rendering> rendering(int status, Headers origin, byte[] bytes) {
        Headers headers = edited(origin);
        boolean rewritten = Fields.mediaType(headers).equals("text/html") && !isUntouchable(headers);
        return Rendering.uncoded(headers, bytes, parts.buffers().maxBody())
                .map(plain -> new Rendering(
                        status,
                        headers,
                        rewritten ? transformed(headers, plain) : plain,
                        parts.ticker().nanos()));
    }

    /** What tells whether another render gave the same page. */
    Likeness likeness(int status, Headers origin, byte[] bytes) {
        Headers headers = edited(origin).without("Content-Encoding");
        return new Likeness(
                variant(varying(headers)).key(),
                () -> Rendering.uncoded(origin, bytes, parts.buffers().maxBody())
                        .map(plain -> PageDigest.of(
                                status, headers, plain, parts.clock().instant())));
    }

    Page untrackedPage(StoredResponse response) {
        long keepUntil = response.freshness()
                .keepUntilNanos(parts.http().keepStale(), visit.route().staleIfError());
        return new Page(visit.resource(), response.variant().key(), new Copy(parts, response, false), keepUntil, null);
    }

    private Storing untracked(int status, Headers headers, Duration age, Verdict verdict) {
        Refusal unseenReads = verdict instanceof Verdict.Untrackable no ? new Refusal(no.reason(), no.detail()) : null;
        // Directives that a rule ignores for a tracked page count again, but are not what needs mending.
        Refusal why = DefaultPolicy.refusal(visit.access(), status, headers);
        if (why != null) {
            return new Storing.Refused(unseenReads != null ? unseenReads : HttpReason.NO_SQL.refusal());
        }
        if (verdict instanceof Verdict.Untrackable no && (no.passing() || lifetimeIsOverruled(headers))) {
            return new Storing.Refused(new Refusal(no.reason(), no.detail()));
        }
        return DefaultPolicy.untracked(headers, age, unseenReads, visit.route());
    }

    /** A rule that ignores the origin's lifetime asks for a page that commits keep fresh, or for none. */
    private boolean lifetimeIsOverruled(Headers headers) {
        return visit.isShared() && !Lifetimes.isExplicit(visit.route().asTracked(headers));
    }

    private Result keep(StoredResponse response) {
        Page page = untrackedPage(response);
        Reason overtaken = parts.copies().put(page, seen);
        return overtaken == null ? new Result.Stored(page) : new Result.Refused(new Refusal(overtaken, ""));
    }

    private Result track(int status, Entity entity, Duration age, Duration lifetime) {
        Headers headers = Lifetimes.forDownstream(entity.headers(), lifetime);
        if (!headers.has("ETag")) {
            String etag = etag(entity.body());
            headers = headers.plus("ETag", entity.body().arrivedGzipped() ? Conditions.weak(etag) : etag);
        }
        if (!headers.has(StoredHeaders.EURL)) {
            headers = headers.plus(
                    StoredHeaders.EURL, visit.resource().url().eurl().toString());
        }
        StoredResponse response = describe(
                status, new Entity(headers, entity.body(), entity.originDigest()), age, lifetime, false, false);
        Copy copy = new Copy(
                parts,
                response,
                visit.route().treatsAllAlike() && !parts.oversight().isShadow());
        Admission admission = render.store(response.variant().key(), copy, lifetime.minus(age));
        return admission instanceof Admission.Stored stored
                ? new Result.Stored(stored.page())
                : new Result.Refused(new Refusal(((Admission.Refused) admission).reason(), ""));
    }

    private StoredResponse describe(
            int status, Entity entity, Duration age, Duration lifetime, boolean revalidates, boolean isPublic) {
        Headers headers = varying(StoredHeaders.kept(entity.headers(), render.id()));
        if (entity.body().gzip() != null || headers.has("Content-Encoding")) {
            headers = StoredHeaders.varying(headers, List.of("Accept-Encoding"));
        }
        Variant variant = variant(headers);
        Freshness freshness =
                new Freshness(parts.ticker().nanos() - age.toNanos(), lifetime, CacheControl.ofResponse(headers));
        return new StoredResponse(
                status, headers, entity.body(), entity.originDigest(), variant, freshness, revalidates, isPublic);
    }

    /** Adds to {@code Vary} what the origin leaves unsaid. */
    private Headers varying(Headers origin) {
        Headers headers = StoredHeaders.varying(origin, visit.route().vary());
        // Spring MVC takes a view's locale from this header by default.
        return parts.placement() == Placement.APPLICATION && headers.has("Content-Language")
                ? StoredHeaders.varying(headers, List.of("Accept-Language"))
                : headers;
    }

    private Variant variant(Headers headers) {
        return Variant.of(StoredHeaders.selecting(headers), visit.request(), visit.resource(), visit.isPersonal());
    }

    /** Empty if the body unpacks to more than may be stored. */
    private Optional<Entity> entity(Headers headers, byte[] bytes) throws IOException {
        String coding = Ascii.toLowerCase(String.join(",", headers.all("Content-Encoding")));
        boolean gzipped = coding.equals("gzip") && bytes.length > 0;
        if (isUntouchable(headers) || !(gzipped || coding.isEmpty())) {
            return Optional.of(new Entity(headers, Body.verbatim(bytes), Body.digest(bytes)));
        }
        Optional<Body> arrived =
                gzipped ? Body.unpacking(bytes, parts.buffers().maxBody()) : Optional.of(Body.verbatim(bytes));
        return arrived.map(body -> rewritten(headers.without("Content-Encoding"), body));
    }

    private static boolean isUntouchable(Headers headers) {
        return CacheControl.of(headers).has("no-transform")
                || headers.has("Content-Digest")
                || headers.has("Repr-Digest");
    }

    private Entity rewritten(Headers headers, Body arrived) {
        String type = Fields.mediaType(headers);
        byte[] plain = type.equals("text/html") ? transformed(headers, arrived.plain()) : arrived.plain();
        String digest = Body.digest(arrived.plain());
        if (Arrays.equals(plain, arrived.plain())) {
            return new Entity(headers, arrived.arrivedGzipped() ? arrived : Body.compressing(plain, type), digest);
        }
        Body body = Body.compressing(plain, type);
        return new Entity(Fields.with(headers.without("Content-MD5"), "ETag", etag(body)), body, digest);
    }

    private byte[] transformed(Headers headers, byte[] html) {
        byte[] result = html;
        for (BodyTransform transform : parts.transforms()) {
            try {
                result = transform.apply(visit.resource(), headers, result);
            } catch (RuntimeException e) {
                log.warn(
                        "A page of {} is stored without {}",
                        visit.resource().route(),
                        transform.getClass().getSimpleName(),
                        e);
            }
        }
        return result;
    }

    private Duration age(Headers headers) {
        return Lifetimes.initialAge(
                headers,
                parts.clock().instant(),
                Duration.ofNanos(parts.ticker().nanos() - startNanos));
    }

    private static String etag(Body body) {
        return '"' + Body.digest(body.plain()) + '"';
    }
}
