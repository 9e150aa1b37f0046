package dev.freshet.web;

import static dev.freshet.web.CachedSite.page;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.http.HttpReason;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.security.Principal;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.web.filter.UrlHandlerFilter;

class InsideAnApplicationTest {
    private final AtomicInteger requests = new AtomicInteger();

    /** Guards /admin, knows one user, and gives each response a header of its own. */
    private final Filter security = (request, response, chain) -> {
        var http = (HttpServletRequest) request;
        ((HttpServletResponse) response).setHeader("X-Outer", "n" + requests.incrementAndGet());
        if (http.getRequestURI().equals("/admin")) {
            ((HttpServletResponse) response).sendError(403);
            return;
        }
        chain.doFilter(
                new HttpServletRequestWrapper(http) {
                    @Override
                    public Principal getUserPrincipal() {
                        return getHeader("X-Badge") == null ? null : () -> "ann";
                    }
                },
                response);
    };

    @AutoClose
    private final CachedSite site = new CachedSite(Placement.APPLICATION, "", new UrlSwitchFilter(), security);

    @Test
    void theApplicationAndItsGuardsSeeOnlyTypeA() {
        site.origin = (request, response) -> page(
                response,
                String.join(
                        " ",
                        request.getRequestURI(),
                        request.getServletPath(),
                        request.getQueryString(),
                        Arrays.toString(request.getParameterValues("q"))));

        site.get("/a!b/c!q=x+y&q=%21.html").shows("/a!b/c /a!b/c q=x+y&q=%21 [x y, !]");
        site.get("/admin!.html").hasStatus(403);
        site.get("/admin!.html!.html").shows("/admin!.html /admin!.html");
    }

    @Test
    void aPrincipalMakesARequestPersonal() {
        site.get("/p").isStored();
        site.get("/p", "X-Badge", "1").isNotCached(HttpReason.SIGNED_IN);
    }

    @Test
    void headersOfFiltersFurtherOutAreNotPartOfThePage() {
        assertThat(site.get("/p").header("X-Outer")).isEqualTo("n1");
        assertThat(site.get("/p").isHit().response().headers().allValues("X-Outer"))
                .containsExactly("n2");
    }

    @Test
    void aFilterFurtherOutCanSayWhoSharesThePage() {
        Filter labels = (request, response, chain) -> {
            boolean secret = ((HttpServletRequest) request).getRequestURI().equals("/secret");
            ((HttpServletResponse) response)
                    .setHeader(secret ? "Cache-Control" : "Vary", secret ? "private" : "X-Shop");
            chain.doFilter(request, response);
        };
        try (var labelled = new CachedSite(Placement.APPLICATION, "", labels)) {
            labelled.get("/p", "X-Shop", "a").isStored();
            labelled.get("/p", "X-Shop", "b").isStored();
            labelled.get("/p", "X-Shop", "a").isHit().shows("render 1");
            labelled.get("/secret").isNotCached(HttpReason.PRIVATE);
        }
    }

    @Test
    void aUrlThatAFilterRewroteIsNotSwitchedBehindTheGuards() {
        Filter trimming =
                UrlHandlerFilter.trailingSlashHandler("/**").wrapRequest().build();
        try (var trimmed = new CachedSite(Placement.APPLICATION, "", new UrlSwitchFilter(), trimming, security)) {
            trimmed.get("/admin!.html/");
            assertThat(trimmed.last().target()).isEqualTo("/admin!.html");
        }
    }

    @Test
    void aLocalisedViewVariesByLanguage() {
        site.origin = (request, response) -> {
            response.setLocale(request.getLocale());
            page(response, "in " + request.getLocale());
        };
        site.get("/p", "Accept-Language", "de").isStored();
        site.get("/p", "Accept-Language", "fr").isStored().shows("in fr");
        site.get("/p", "Accept-Language", "de").isHit().shows("in de");
    }

    @Test
    void textFromAWriterIsStoredWhole() {
        site.origin = (request, response) -> {
            response.setContentType("text/html;charset=utf-8");
            response.getWriter().print("draft");
            response.resetBuffer();
            response.getWriter().print("caf\u00e9");
        };
        site.get("/p").isStored();
        assertThat(site.get("/p").isHit().body()).isEqualTo("caf\u00e9");
    }

    @Test
    void whatTheContainerAnswersIsNotStoredButSaysWhy() {
        site.origin = (request, response) -> response.sendError(404);
        site.get("/p").hasStatus(404).isNotCached(HttpReason.CONTAINER_PAGE);
        site.origin = (request, response) -> response.sendRedirect("/q");
        site.get("/p").hasStatus(302).isNotCached(HttpReason.CONTAINER_PAGE);
        site.origin = (request, response) -> {
            page(response, "half");
            throw new IllegalStateException("scripted failure");
        };
        assertThat(site.get("/p")
                        .hasStatus(500)
                        .isNotCached(HttpReason.ORIGIN_ERROR)
                        .body())
                .doesNotContain("half");
    }

    @Test
    void anAsynchronousWriteStillWaitsForItsFence() throws Exception {
        site.origin = (request, response) -> {
            if (request.getDispatcherType() == DispatcherType.REQUEST) {
                request.startAsync(request, response).dispatch();
            }
        };
        assertThat(site.visitor().post("/p", "x").header("Freshet-Stamp")).isNotNull();
        assertThat(site.outcomes.take()).isInstanceOf(Outcome.NotCached.class);
        assertThat(site.tracker.open).isEmpty();
    }

    @Test
    void freshetsOwnPathsAreLeftAlone() {
        assertThat(site.get("/_freshet/report!a=1.html").header("Cache-Status")).isNull();
        assertThat(site.last().target()).isNull();
    }
}
