package dev.freshet.sites;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.http.HttpReason;
import dev.freshet.testing.Visitor;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Issues 1 and 2 are public, 3 and 4 are in a private project, and strangers may add notes to 5 and 6. */
class RedmineTest {
    @AutoClose
    private static RealSite site;

    @BeforeAll
    static void start() throws Exception {
        site = new RealSite("redmine", "/usr/share/redmine", "/usr/bin/puma");
    }

    @Test
    void statementsCarryTheirRequestsId() {
        assertThat(site.tagsItsSql("/news")).isTrue();
    }

    @Test
    void aUserNeitherGetsNorFillsASharedPage() {
        Person admin = admin();
        for (String page : List.of("/issues", "/search?q=matter", "/activity")) {
            admin.get(page).isNotCached(HttpReason.COOKIE).shows("Secret ");
            assertThat(site.cache(page).shows("Public ").body()).doesNotContain("Secret", "Logged in as");
            admin.get(page).isNotCached(HttpReason.COOKIE).shows("Secret ");
        }
        admin.get("/issues/3").shows("Secret matter");
        site.stranger.get("/issues/3").hasStatus(302);

        admin.keepOnly("autologin"::equals);
        admin.get("/issues").isNotCached(HttpReason.COOKIE).shows("Secret matter");
    }

    @Test
    void keysNeitherGetNorFillASharedPage() {
        String api = site.db.value("select value from tokens where action = 'api'");
        String feed = site.db.value("select value from tokens where action = 'feeds'");
        for (int round = 0; round < 3; round++) {
            site.stranger
                    .get("/issues.json", "X-Redmine-API-Key", api)
                    .isNotCached(HttpReason.API_KEY)
                    .shows("Secret");
            for (String page :
                    List.of("/issues.json?key=" + api, "/issues.json?%5Bkey%5D=" + api, "/issues.atom?key=" + feed)) {
                site.stranger.get(page).isNotCached(HttpReason.RULE).shows("Secret");
            }
            assertThat(site.cache("/issues.json").body()).doesNotContain("Secret");
            assertThat(site.cache("/issues.atom").body()).doesNotContain("Secret");
        }
    }

    @Test
    void aProjectMadePrivateLeavesTheCache() {
        Person admin = admin();
        Visitor.Reply settings = admin.get("/projects/open/settings");
        site.cache("/issues/2").shows("Public matter");

        admin.submit(settings, "project[is_public]", "/projects/open", "project[is_public]", "0")
                .hasStatus(302);
        try {
            site.stranger.get("/issues/2").hasStatus(302);
        } finally {
            admin.submit(settings, "project[is_public]", "/projects/open", "project[is_public]", "1");
        }
    }

    @Test
    void aUsersNoteShowsAtOnce() {
        site.cache("/issues/1");
        Person admin = admin();

        admin.submit(admin.get("/issues/1"), "id=\"issue-form\"", "/issues/1", "issue[notes]", "Seen to")
                .hasStatus(302);

        site.stranger.get("/issues/1").shows("Seen to");
    }

    @Test
    void aPageWithAFormForStrangersKeepsItsSession() {
        site.cache("/issues/2");
        site.stranger.get("/issues/5").isNotCached(HttpReason.RULE);
        Person guest = site.person();

        guest.submit(guest.get("/issues/5"), "id=\"issue-form\"", "/issues/5", "issue[notes]", "Me too")
                .hasStatus(302);

        guest.get("/issues/5").shows("Me too");
    }

    @Test
    void aStrangerRegistersAfterACachedPage() {
        site.cache("/");
        Person guest = site.person();
        guest.get("/").isHit();

        guest.submit(
                        guest.get("/account/register"),
                        "user[login]",
                        "/account/register",
                        "user[login]",
                        "guest",
                        "user[firstname]",
                        "A",
                        "user[lastname]",
                        "Guest",
                        "user[mail]",
                        "guest@example.com",
                        "user[password]",
                        "test-password",
                        "user[password_confirmation]",
                        "test-password")
                .hasStatus(302);

        assertThat(site.db.value("select count(*) from users where login = 'guest'"))
                .isEqualTo("1");
    }

    @Test
    void aStrangersFilterLanguageAndFormatStayTheirOwn() {
        String list = "/projects/open/issues";
        Person picky = site.person();
        picky.get("/login");
        picky.get(list + "?set_filter=1&status_id=c");
        assertThat(picky.get(list).isNotCached(HttpReason.COOKIE).body()).doesNotContain("Public matter");

        site.cache(list, "Accept-Language", "de").shows("Anmelden");
        site.stranger.get(list, "Accept", "application/atom+xml").shows("<feed");
        assertThat(site.cache(list).shows("Public matter").shows("Sign in").header("Set-Cookie"))
                .isNull();
    }

    private static Person admin() {
        site.cache("/");
        Person admin = site.person();
        admin.get("/").isHit();
        admin.submit(
                        admin.get("/login"),
                        "name=\"password\"",
                        "/login",
                        "username",
                        "admin",
                        "password",
                        "test-password",
                        "autologin",
                        "1")
                .hasStatus(302);
        return admin;
    }
}
