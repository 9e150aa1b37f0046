package dev.freshet.http;

import static dev.freshet.http.HttpReason.API_KEY;
import static dev.freshet.http.HttpReason.AUTHORIZATION;
import static dev.freshet.http.HttpReason.COOKIE;
import static dev.freshet.http.HttpReason.EXPIRED;
import static dev.freshet.http.HttpReason.METHOD;
import static dev.freshet.http.HttpReason.NO_CACHE;
import static dev.freshet.http.HttpReason.NO_SQL;
import static dev.freshet.http.HttpReason.NO_STORE;
import static dev.freshet.http.HttpReason.ORIGIN_ERROR;
import static dev.freshet.http.HttpReason.OVERRIDE_HEADER;
import static dev.freshet.http.HttpReason.PRECONDITION;
import static dev.freshet.http.HttpReason.PRIVATE;
import static dev.freshet.http.HttpReason.REQUEST_BODY;
import static dev.freshet.http.HttpReason.SET_COOKIE;
import static dev.freshet.http.HttpReason.SIGNED_IN;
import static dev.freshet.http.HttpReason.STATUS;
import static dev.freshet.http.HttpReason.STREAM;
import static dev.freshet.http.HttpReason.UPGRADE;
import static dev.freshet.http.HttpReason.VARY_STAR;

import com.google.common.collect.Comparators;
import dev.freshet.cache.Render.Verdict;
import dev.freshet.core.Headers;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is cached when no rule says otherwise. It reads top to bottom: the first line that fits decides. */
public final class DefaultPolicy {
    /** Statuses that may be stored although the origin named no lifetime. */
    private static final Set<Integer> LASTING = Set.of(200, 203, 204, 300, 301, 308, 404, 405, 410, 414);
    /** Statuses that answer one request's own range, condition or credentials. */
    private static final Set<Integer> NEVER = Set.of(206, 226, 304, 401, 407, 412, 416);

    private DefaultPolicy() {}

    /** May this request use the cache? */
    public static Access access(Request request, RoutePolicy route) {
        Headers headers = request.headers();
        if (!request.isRead()) return new Access.Bypass(METHOD.refusal(request.method()));
        if (headers.has("Upgrade") && !"h2c".equals(headers.first("Upgrade")))
            return new Access.Bypass(UPGRADE.refusal());
        if (request.acceptsEventStream()) return new Access.Bypass(STREAM.refusal());
        if (request.hasBody()) return new Access.Bypass(REQUEST_BODY.refusal());
        if (headers.has("If-Match") || headers.has("If-Unmodified-Since"))
            return new Access.Bypass(PRECONDITION.refusal());

        Refusal byRule = route.bypass(request);
        if (byRule != null) return new Access.Bypass(byRule);
        String override = HeaderRole.OVERRIDE.firstIn(headers);
        if (override != null) return new Access.Bypass(OVERRIDE_HEADER.refusal(override));

        if (headers.has("Authorization")) return new Access.Personal(AUTHORIZATION.refusal());
        String credential = HeaderRole.CREDENTIAL.firstIn(headers);
        if (credential != null) return new Access.Personal(API_KEY.refusal(credential));
        List<String> cookies = route.cookiesThatCount(headers);
        if (!cookies.isEmpty()) return new Access.Personal(COOKIE.refusal(String.join(", ", cookies)));
        if (request.signedIn()) return new Access.Personal(SIGNED_IN.refusal());
        return Access.SHARED;
    }

    /** Do its status and headers alone keep this response from being stored? Null if not. */
    public static @Nullable Refusal refusal(Access access, int status, Headers response) {
        CacheControl said = CacheControl.ofResponse(response);
        boolean hasLifetime = Lifetimes.explicit(response, said) != null;
        if (access instanceof Access.Bypass bypass) return bypass.why();
        if (access instanceof Access.Personal personal && !(said.isPublic() && hasLifetime)) return personal.why();

        if (status >= 500) return ORIGIN_ERROR.refusal(Integer.toString(status));
        boolean lasting = LASTING.contains(status);
        if (status < 200 || NEVER.contains(status) || (!lasting && (!hasLifetime || said.has("must-understand")))) {
            return STATUS.refusal(Integer.toString(status));
        }
        if (response.has("Set-Cookie")) return SET_COOKIE.refusal(String.join(", ", Cookies.setBy(response)));
        if (said.has("no-store") && !said.has("must-understand")) return NO_STORE.refusal(directives(response));
        if (said.has("private")) return PRIVATE.refusal(directives(response));
        if (Fields.list(response, "Vary").contains("*")) return VARY_STAR.refusal();
        if (Fields.mediaType(response).equals("text/event-stream")) return STREAM.refusal();
        return null;
    }

    /**
     * For how long is a page kept whose reads can be tracked?
     *
     * @param stamped whether a Freshet upstream stamped it, whose {@code no-cache} is meant for browsers
     */
    public static Storing tracked(
            Headers response, Duration age, Verdict.Trackable reads, RoutePolicy route, boolean stamped) {
        CacheControl said = CacheControl.ofResponse(response);
        if (said.has("no-cache") && !stamped) return refused(NO_CACHE.refusal(directives(response)));

        Duration lifetime = route.lifetime(Lifetimes.explicit(response, said), age);
        if (reads.lifetimeCap() != null) lifetime = Comparators.min(lifetime, age.plus(reads.lifetimeCap()));
        return lifetime.compareTo(age) > 0
                ? new Storing.Tracked(lifetime)
                : refused(EXPIRED.refusal(directives(response)));
    }

    /** For how long is any other response kept? If SQL ran for it, only as long as the origin says. */
    public static Storing untracked(Headers response, Duration age, @Nullable Refusal unseenReads, RoutePolicy route) {
        CacheControl said = CacheControl.ofResponse(response);
        Duration lifetime = said.has("no-cache") ? Duration.ZERO : Lifetimes.explicit(response, said);
        if (lifetime == null && unseenReads != null) return refused(unseenReads);
        if (lifetime == null) lifetime = Lifetimes.heuristic(response, route.defaultMaxAge());
        if (lifetime == null) return refused(NO_SQL.refusal());

        boolean worthRevalidating = unseenReads == null && (response.has("ETag") || response.has("Last-Modified"));
        if (lifetime.compareTo(age) > 0 || worthRevalidating) return new Storing.Untracked(lifetime);
        return refused((said.has("no-cache") ? NO_CACHE : EXPIRED).refusal(directives(response)));
    }

    private static Storing refused(Refusal why) {
        return new Storing.Refused(why);
    }

    private static String directives(Headers response) {
        return String.join(
                ", ",
                Fields.list(response, "Cache-Control").stream()
                        .map(CacheControl::nameOf)
                        .toList());
    }
}
