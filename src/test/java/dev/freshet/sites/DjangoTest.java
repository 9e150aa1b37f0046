package dev.freshet.sites;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.http.HttpReason;
import dev.freshet.testing.Visitor;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class DjangoTest {
    @AutoClose
    private static RealSite site;

    @BeforeAll
    static void start() throws Exception {
        site = new RealSite(
                "django", "/usr/lib/python3/dist-packages/django", "/usr/lib/python3/dist-packages/psycopg2");
        assertThat(site.tagsItsSql("/articles/100/")).isTrue();
    }

    @Test
    void aUserNeitherGetsNorFillsASharedPage() {
        Person writer = site.person();
        writer.submit(
                        writer.get("/accounts/login/"),
                        "password",
                        "/accounts/login/",
                        "username",
                        "writer",
                        "password",
                        "test-password")
                .hasStatus(302);

        writer.get("/articles/1/").isNotCached(HttpReason.COOKIE).shows("for writer");
        site.cache("/articles/1/").shows("for AnonymousUser");
        writer.get("/articles/1/").isNotCached(HttpReason.COOKIE).shows("for writer");
    }

    @Test
    void aFormWorksAndItsCookieCostsNoHit() {
        site.cache("/articles/2/");
        site.cache("/articles/3/");
        site.stranger.get("/edit/2/").isNotCached(HttpReason.SET_COOKIE);
        Person guest = site.person();
        Visitor.Reply form = guest.get("/edit/2/");
        guest.get("/articles/2/").isHit();

        guest.submit(form, "title", "/edit/2/", "title", "Renamed").hasStatus(302);

        guest.get("/articles/2/").shows("Renamed");
        guest.get("/articles/3/").isHit();
    }

    @Test
    void languagesStayApart() {
        site.stranger
                .get("/articles/4/", "Cookie", "django_language=de")
                .isNotCached(HttpReason.COOKIE)
                .shows("in de");
        site.cache("/articles/4/").shows("in en");
        site.cache("/articles/4/", "Accept-Language", "de").shows("in de");
        site.stranger.get("/articles/4/").isHit().shows("in en");
    }
}
