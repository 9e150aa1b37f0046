package dev.freshet.web;

import static dev.freshet.web.CachedSite.page;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.cache.Render;
import dev.freshet.http.HttpReason;
import dev.freshet.store.Page;
import java.util.Arrays;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrivacyTest {
    private static final String LOOSE = """
            rules:
              - strip-set-cookie: session
                ignore-cache-control: [private, max-age, must-revalidate]
                ignore-cookies: theme
                ignore-parameters: utm_*
                vary: Accept-Language
                ignore-tables: sessions
                trust-route: true
            """;

    @AutoClose
    private final CachedSite site = new CachedSite("");

    @Test
    void aVisitorWithACookieNeitherReadsNorFills() {
        assertThat(site.get("/p", "Cookie", "sid=ann").cacheStatus()).isEqualTo("freshet; fwd=bypass; detail=cookie");
        assertThat(site.tracker.lastOptions.fill()).isFalse();
        site.get("/p").isStored().shows("render 2");
        site.get("/p", "Cookie", "_ga=1; sid=ann").shows("render 3");
        assertThat(site.last().headers().first("Cookie")).isEqualTo("_ga=1; sid=ann");
    }

    @Test
    void theOriginDoesNotSeeIgnoredCookies() {
        site.origin = (request, response) ->
                page(response, Arrays.toString(request.getCookies()) + " " + request.getHeader("Cookie"));
        site.get("/p", "Cookie", "_ga=1").isStored().shows("null null");
        site.get("/p", "Cookie", "_ga=2").isHit();
    }

    @Test
    void aPublicAnswerToCredentialsNeverStandsInForATrackedPage() {
        site.answers(200, "Cache-Control", "public, max-age=60");
        site.get("/p", "Authorization", "a").isStored();
        site.get("/p", "Authorization", "b").isHit().shows("render 1");

        assertThat(site.get("/p").isStored().shows("render 2").header("Freshet-Stamp"))
                .isNotNull();
        site.get("/p", "Authorization", "b").isHit().shows("render 1");
    }

    @Test
    void idsAreFreshetsOwnAndAreNotReplayed() {
        site.origin = (request, response) -> page(response, "", "X-Request-Id", request.getHeader("X-Request-Id"));

        String id = site.get("/p", "X-Request-Id", "mine", "X_Request_Id", "mine", "traceparent", "mine")
                .header("X-Request-Id");

        assertThat(site.last().headers().fields())
                .noneMatch(field -> field.value().equals("mine"));
        assertThat(site.last().headers().first("traceparent")).matches("00-" + id + "-\\p{XDigit}{16}-01");
        assertThat(site.get("/p", "X_Request_Id", "mine").isHit().header("X-Request-Id"))
                .isNull();
    }

    @Test
    void aHeaderThatSteersThePageIsInItsKey() {
        site.get("/p", "X-Forwarded-Host", "other.test").isStored();
        site.get("/p", "X-Requested-With", "XMLHttpRequest").isStored();
        site.get("/p").isStored();
        site.get("/p", "X-Forwarded-Proto", "http", "Forwarded", "for=192.0.2.1;proto=http")
                .isHit()
                .shows("render 3");

        assertThat(site.store.all().filter(page -> page.content().staticBody() != null))
                .singleElement()
                .extracting(Page::variant)
                .isEqualTo("");
    }

    @Test
    void aClientThatAsksForJsonDoesNotFillTheBrowsersPage() {
        site.get("/p", "Accept", "application/json").isStored();
        site.get("/p", "Accept", "text/html,application/xml;q=0.9,*/*;q=0.8").isStored();
        site.get("/p", "Accept", "*/*").isHit().shows("render 2");
        site.get("/p", "Accept", "application/json").isHit().shows("render 1");
    }

    @Test
    void norDoesOneThatTakesAnythingAndGetsJson() {
        site.origin = (request, response) -> {
            page(response, "for " + request.getHeader("Accept"));
            response.setContentType(request.getHeader("Accept").equals("*/*") ? "application/json" : "text/html");
        };
        site.get("/p", "Accept", "*/*").isStored();
        site.get("/p", "Accept", "text/html").isStored().shows("for text/html");
    }

    @ParameterizedTest
    @ValueSource(strings = {"X-Tenant-ID", "Tenant", "X-Org-Id", "X-Api-Version", "Accept-Profile", "Prefer", "Range"})
    void aHeaderThatChoosesTheDataIsInTheKey(String name) {
        site.get("/p", name, "0-9").isStored();
        site.get("/p").isStored();
        site.get("/p", name, "0-9").isHit().shows("render 1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"X-App-Key", "Signature", "X-Hasura-Role", "X-Email"})
    void aHeaderThatSaysWhoAsksIsPersonal(String name) {
        site.get("/p", name, "ann").isNotCached(HttpReason.API_KEY);
    }

    @Test
    void aPageWithABypassTextPassesUnedited() {
        try (var loose = new CachedSite(LOOSE + "    bypass-text: render 1\n")) {
            loose.answers(200, "Cache-Control", "private", "Set-Cookie", "session=1");

            var withText = loose.get("/p");
            assertThat(withText.header("Cache-Status")).contains("detail=rule");
            assertThat(withText.header("Set-Cookie")).isEqualTo("session=1");
            assertThat(loose.get("/p").isStored().header("Set-Cookie")).isNull();
        }
    }

    @Test
    void rulesLoosenThePolicyForStrangersOnly() {
        try (var loose = new CachedSite(LOOSE)) {
            loose.answers(200, "Cache-Control", "max-age=0, private, must-revalidate", "Set-Cookie", "session=1");

            var stranger = loose.get("/p?utm_a=1", "Cookie", "theme=dark", "Accept-Language", "de")
                    .isStored();
            assertThat(stranger.header("Set-Cookie")).isNull();
            assertThat(loose.last().target()).isEqualTo("/p");
            assertThat(loose.tracker.lastOptions).isEqualTo(new Render.Options(true, true, Set.of("sessions")));
            assertThat(loose.get("/p", "Accept-Language", "de").isHit().header("Vary"))
                    .isEqualTo("Accept-Language");
            loose.get("/p", "Accept-Language", "fr").isStored();

            var member = loose.get("/p", "Cookie", "session=1", "Accept-Language", "de")
                    .isNotCached(HttpReason.COOKIE);
            assertThat(member.header("Set-Cookie")).isEqualTo("session=1");
            assertThat(member.header("Cache-Control")).contains("private");
        }
    }

    @Test
    void anIgnoredDirectiveCountsAgainIfThePageCannotBeTracked() {
        try (var loose = new CachedSite(LOOSE)) {
            loose.tracker.verdict = FakeTracker.OPAQUE;
            loose.answers(200, "Cache-Control", "private, max-age=60", "Set-Cookie", "session=1");

            var reply = loose.get("/p").isNotCached(FakeTracker.Trouble.OPAQUE);

            assertThat(reply.header("Cache-Control")).isEqualTo("private, max-age=60");
            assertThat(reply.header("Set-Cookie")).isNull();
        }
    }

    @Test
    void aRenderThatStartsASessionIsNotStored() {
        site.origin = (request, response) -> page(response, request.getSession().getId());
        assertThat(site.get("/p").isNotCached(HttpReason.SET_COOKIE).header("Set-Cookie"))
                .startsWith("JSESSIONID=");
    }
}
