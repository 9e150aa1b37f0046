package dev.freshet.http;

import static dev.freshet.http.Configured.get;
import static dev.freshet.http.Configured.headers;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.cache.Render;
import dev.freshet.core.Headers;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DefaultPolicyTest {
    private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
    private static final RoutePolicy ROUTE = Configured.rules("").policyFor(Configured.resource("/"));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            User-Agent: x & Sec-Fetch-User: ?1 & Accept: */* | shared
            Cookie: _ga=1; _ga_X1=2; _fbp=3                  | shared
            Cookie:                                          | shared
            Content-Length: 0                                | shared
            Upgrade: h2c                                     | shared
            Cookie: _ga=1; sid=2                             | personal cookie
            Cookie: _ga=1 & Cookie: sid=2                    | personal cookie
            Cookie: _ga=1, sid=2                             | personal cookie
            Cookie: _gallery=1                               | personal cookie
            Cookie: nameless                                 | personal cookie
            authorization: Basic eA==                        | personal authorization
            X-API-Key: k                                     | personal api-key
            X_Api_Key: k                                     | personal api-key
            X-Redmine-API-Key: k                             | personal api-key
            Private-Token: k                                 | personal api-key
            Remote-User: ann                                 | personal api-key
            X-HTTP-Method-Override: DELETE                   | bypass override-header
            X_Original_URL: /admin                           | bypass override-header
            X-Rewrite-URL: /admin                            | bypass override-header
            Content-Length: 3                                | bypass request-body
            Transfer-Encoding: chunked                       | bypass request-body
            If-Match: "a"                                    | bypass precondition
            Upgrade: websocket                               | bypass upgrade
            Accept: text/event-stream                        | bypass stream
            """)
    void requests(String headers, String expected) {
        assertThat(describe(DefaultPolicy.access(get(headers), ROUTE))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # status | headers                                               | SQL is tracked | no SQL        | SQL is opaque
            200 |                                                            | 3600         | no-sql       | rule
            404 |                                                            | 3600         | no-sql       | rule
            308 |                                                            | 3600         | no-sql       | rule
            302 |                                                            | status       | status       | status
            302 | Cache-Control: max-age=5                                   | 5            | 5            | 5
            206 | Cache-Control: max-age=5                                   | status       | status       | status
            503 | Cache-Control: max-age=5                                   | origin-error | origin-error | origin-error
            200 | Last-Modified: Mon, 31 Dec 2029 23:00:00 GMT               | 3600         | 360          | rule
            200 | Cache-Control: max-age=9, s-maxage=5                       | 5            | 5            | 5
            200 | Cache-Control: x="max-age=9, private", MAX-AGE=005         | 5            | 5            | 5
            200 | Cache-Control: max-age=99999999999999999999                | 2147483648   | 2147483648   | 2147483648
            200 | Cache-Control: max-age=-5                                  | expired      | expired      | expired
            200 | Cache-Control: max-age=5 & Age: 5                          | expired      | expired      | expired
            200 | Expires: Tue, 01 Jan 2030 00:01:00 GMT                     | 60           | 60           | 60
            200 | Expires: Tuesday, 01-Jan-30 00:01:00 GMT                   | 60           | 60           | 60
            200 | Expires: Tue Jan  1 00:01:00 2030                          | 60           | 60           | 60
            200 | Expires: Tue, 01 Jan 2030 00:01:00 UTC                     | expired      | expired      | expired
            200 | Cache-Control: no-cache & ETag: "a"                        | no-cache     | 0            | no-cache
            200 | Cache-Control: private, max-age=5                          | private      | private      | private
            200 | Cache-Control: No-Store                                    | no-store     | no-store     | no-store
            200 | Cache-Control: public, max-age=5 & Set-Cookie: a=b         | set-cookie   | set-cookie   | set-cookie
            200 | Cache-Control: max-age=5 & Vary: Accept, *                 | vary-star    | vary-star    | vary-star
            200 | Cache-Control: no-store & CDN-Cache-Control: max-age=7     | 7            | 7            | 7
            200 | Cache-Control: no-store & CDN-Cache-Control: max-age="7"   | no-store     | no-store     | no-store
            200 | Cache-Control: max-age=5 & CDN-Cache-Control: private      | private      | private      | private
            """)
    void responses(int status, String lines, String tracked, String noSql, String opaque) {
        Headers response = Lifetimes.dated(headers(lines), NOW);
        Duration age = Lifetimes.initialAge(response, NOW, Duration.ZERO);
        Refusal early = DefaultPolicy.refusal(Access.SHARED, status, response);

        Stream<Storing> decisions = Stream.of(
                DefaultPolicy.tracked(response, age, new Render.Verdict.Trackable(null), ROUTE, false),
                DefaultPolicy.untracked(response, age, null, ROUTE),
                DefaultPolicy.untracked(response, age, HttpReason.RULE.refusal(), ROUTE));

        assertThat(decisions.map(storing -> early != null ? early.reason().code() : describe(storing)))
                .containsExactly(tracked, noSql, opaque);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                                                          | no-cache
            Cache-Control: public                         | public, no-cache
            Cache-Control: max-age=30                     | max-age=30
            Cache-Control: public, max-age=600            | public, max-age=60
            Cache-Control: s-maxage=600                   | s-maxage=60, max-age=0
            Expires: Tue, 01 Jan 2030 01:00:00 GMT        | max-age=60
            """)
    void noCacheFurtherOutOutlivesATrackedPage(String lines, String expected) {
        Headers sent = Lifetimes.forDownstream(Lifetimes.dated(headers(lines), NOW), Duration.ofSeconds(60));
        assertThat(sent.first("Cache-Control")).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # the origin said (for 60 s) | the request says | age | served
            public          |               | 59  | true
            public          |               | 60  | false
            public          | no-cache      | 1   | false
            public          | max-age=10    | 11  | false
            public          | min-fresh=20  | 50  | false
            public          | max-stale=20  | 70  | true
            public          | max-stale=20  | 90  | false
            public          | max-stale     | 900 | true
            must-revalidate | max-stale     | 70  | false
            """)
    void requestDirectives(String said, String asked, int age, boolean served) {
        var freshness = new Freshness(0, Duration.ofSeconds(60), CacheControl.of(headers("Cache-Control: " + said)));
        Request request = get(asked == null ? "" : "Cache-Control: " + asked);
        assertThat(freshness.satisfies(request.cacheControl(), age * 1_000_000_000L))
                .isEqualTo(served);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Range: bytes=2-4                         | bytes 2-4/10
            Range: bytes=2-                          | bytes 2-9/10
            Range: bytes=-3                          | bytes 7-9/10
            Range: bytes=-30                         | bytes 0-9/10
            Range: bytes=5-99999999999999999999      | bytes 5-9/10
            Range: bytes=10-                         | bytes */10
            Range: bytes=-0                          | bytes */10
            Range: bytes=4-2                         |
            Range: bytes=0-1,3-4                     |
            Range: bytes=2-4 & If-Range: "a"         | bytes 2-4/10
            Range: bytes=2-4 & If-Range: W/"a"       |
            Range: bytes=2-4 & If-Range: "b"         |
            """)
    void ranges(String request, String expected) {
        ByteRange range = ByteRange.of(get(request), headers("ETag: \"a\""), 10, true);
        assertThat(range == null ? null : range.describe(10)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gzip, br      | true
            br, GZIP;q=.5 | true
            *             | true
            gzip;q=0, *   | false
            br            | false
            """)
    void codings(String accepted, boolean gzip) {
        assertThat(get("Accept-Encoding: " + accepted).acceptsGzip()).isEqualTo(gzip);
    }

    static String describe(Access access) {
        if (access instanceof Access.Personal personal) {
            return "personal " + personal.why().reason().code();
        }
        return access instanceof Access.Bypass bypass
                ? "bypass " + bypass.why().reason().code()
                : "shared";
    }

    private static String describe(Storing storing) {
        if (storing instanceof Storing.Refused refused) {
            return refused.why().reason().code();
        }
        Duration lifetime = storing instanceof Storing.Tracked tracked
                ? tracked.lifetime()
                : ((Storing.Untracked) storing).lifetime();
        return Long.toString(lifetime.toSeconds());
    }
}
