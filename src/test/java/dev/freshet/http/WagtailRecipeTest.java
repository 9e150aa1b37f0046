package dev.freshet.http;

import static dev.freshet.http.Configured.get;
import static dev.freshet.http.Configured.headers;
import static dev.freshet.http.Configured.resource;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.cache.Render;
import dev.freshet.core.Headers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Debian has no Wagtail to run, so the recipe meets the paths, cookies and headers of Wagtail 7.3 as text. */
class WagtailRecipeTest {
    private final Rules rules;

    WagtailRecipeTest() throws IOException {
        rules = Configured.rules(
                Files.readString(Path.of("config/wagtail.yaml")).replace("\nfreshet:\n", "\n"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /                                          |                                  | shared
            /blog/a-post/                              | Cookie: _ga=1                    | shared
            /blog/?page=2                              |                                  | shared
            /de/blog/                                  |                                  | shared
            /administration/                           |                                  | shared
            /search/?query=token                       |                                  | shared
            /api/v2/pages/5/?format=json               |                                  | shared
            /api/v2/pages/5/                           | Authorization: Token abc         | personal authorization
            /members/                                  | Cookie: sessionid=s              | personal cookie
            /blog/                                     | Cookie: messages=m               | personal cookie
            /blog/                                     | Cookie: django_language=de       | personal cookie
            /                                          | Cookie: csrftoken=t              | personal cookie
            /contact/                                  | Cookie: csrftoken=t              | personal cookie
            /sitemap.xml                               | Cookie: csrftoken=t              | shared
            /sitemap-pages.xml                         | Cookie: csrftoken=t              | shared
            /sitemap.xml                               | Cookie: csrftoken=t; sessionid=s | personal cookie
            /admin/                                    |                                  | bypass rule
            /admin/pages/5/edit/preview/               | Cookie: sessionid=s              | bypass rule
            /de/admin/pages/5/view_draft/              |                                  | bypass rule
            /django-admin/auth/user/                   |                                  | bypass rule
            /accounts/reset/MQ/secret/                 |                                  | bypass rule
            /_util/login/?next=/members/               |                                  | bypass rule
            /de/_util/authenticate_with_password/1/17/ |                                  | bypass rule
            /documents/3/prices.pdf                    |                                  | bypass rule
            /documents/authenticate_with_password/1/   |                                  | bypass rule
            /api/v2/page_preview/1/?token=abc          |                                  | bypass rule
            """)
    void requests(String target, String headers, String expected) {
        Access access = DefaultPolicy.access(get(headers), rules.policyFor(resource(target)));
        assertThat(DefaultPolicyTest.describe(access)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /contact/ | Set-Cookie: csrftoken=t; Path=/ & Vary: Cookie                         | set-cookie
            /blog/    | Set-Cookie: sessionid=s; HttpOnly                                      | set-cookie
            /members/ | Cache-Control: max-age=0, no-cache, no-store, must-revalidate, private | no-store
            /blog/    | Cache-Control: private                                                 | private
            """)
    void formsAndPrivatePagesAreNotStored(String target, String headers, String reason) {
        RoutePolicy route = rules.policyFor(resource(target));
        Headers response = route.asTracked(route.edit(headers(headers)));
        assertThat(DefaultPolicy.refusal(Access.SHARED, 200, response))
                .extracting(refusal -> refusal.reason().code())
                .isEqualTo(reason);
    }

    @Test
    void aPageLivesBrieflyBecauseSomeOfItsReadsAreHidden() {
        Storing storing = DefaultPolicy.tracked(
                headers("Vary: Cookie"),
                Duration.ZERO,
                new Render.Verdict.Trackable(null),
                rules.policyFor(resource("/blog/")),
                false);
        assertThat(storing).isEqualTo(new Storing.Tracked(Duration.ofMinutes(5)));
    }
}
