package dev.freshet.sites;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.http.HttpReason;
import dev.freshet.testing.Visitor;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class MediaWikiTest {
    private static final String LOG_IN = "/index.php?title=Special:UserLogin";

    @AutoClose
    private static RealSite site;

    @BeforeAll
    static void start() throws Exception {
        site = new RealSite("mediawiki", "/usr/share/mediawiki", "/usr/bin/php");
    }

    @Test
    void statementsCarryTheirRequestsId() {
        assertThat(site.tagsItsSql("/index.php/Main_Page")).isTrue();
    }

    @Test
    void aUserNeitherGetsNorFillsASharedPage() {
        String page = "/index.php/Tea";
        String user = "\"wgUserName\":\"Admin\"";
        Person admin = admin();

        admin.get(page).isNotCached(HttpReason.COOKIE).shows(user);
        assertThat(site.cache(page).body()).doesNotContain(user);
        admin.get(page).isNotCached(HttpReason.COOKIE).shows(user);

        admin.keepOnly(name -> !name.endsWith("_session"));
        admin.get(page).isNotCached(HttpReason.COOKIE).shows(user);
    }

    @Test
    void editsOfUsersAndStrangersShowAtOnce() {
        Map.of("Coffee", admin(), "Cocoa", site.person()).forEach((title, author) -> {
            site.cache("/index.php/" + title);
            Visitor.Reply form =
                    author.get("/index.php?action=edit&title=" + title).isNotCached(HttpReason.RULE);

            author.submit(form, "wpTextbox1", "/index.php?action=submit&title=" + title, "wpTextbox1", "Served hot.")
                    .hasStatus(302);

            site.stranger.get("/index.php/" + title).shows("Served hot.");
        });
    }

    @Test
    void aStrangerRegisters() {
        String page = "/index.php?title=Special:CreateAccount";
        Person guest = site.person();

        guest.submit(
                guest.get(page),
                "wpName",
                page,
                "wpName",
                "Guest",
                "wpPassword",
                "test-password",
                "retype",
                "test-password");

        guest.get("/index.php/Tea").shows("\"wgUserName\":\"Guest\"");
    }

    @Test
    void whatDiffersByAddressOrChanceIsNeverStored() {
        for (String page : List.of(
                LOG_IN,
                "/index.php/Special:MyTalk",
                "/index.php?title=special:mycontributions",
                "/index.php/Special:MyLog",
                "/index.php/Special:MyPage?action=raw",
                "/index.php/Special:Random",
                "/index.php/Special:ExpandTemplates?wpInput=~~~~",
                "/api.php?action=query&meta=userinfo&format=json",
                "/api.php?action=query&meta=tokens&type=login&format=json",
                "/api.php?action=query&list=random&format=json",
                "/api.php?action=parse&text=~~~~&pst=1&contentmodel=wikitext&format=json")) {
            for (int round = 0; round < 3; round++) {
                assertThat(site.stranger.get(page).cacheStatus()).as(page).doesNotContain("; stored", "; hit");
            }
        }
    }

    private static Person admin() {
        Person admin = site.person();
        admin.submit(
                        admin.get(LOG_IN),
                        "wpName",
                        LOG_IN,
                        "wpName",
                        "Admin",
                        "wpPassword",
                        "test-password",
                        "wpRemember",
                        "1")
                .hasStatus(302);
        return admin;
    }
}
