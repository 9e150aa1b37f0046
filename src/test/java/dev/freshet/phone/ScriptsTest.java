package dev.freshet.phone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.broadcast.Visitors;
import dev.freshet.config.HttpProperties;
import dev.freshet.config.PhoneProperties;
import dev.freshet.config.RulesProperties;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.mock.web.MockHttpServletRequest;

class ScriptsTest {
    @Test
    void bothScriptsTogetherAreUnderTenKilobytesGzipped() {
        Scripts scripts = Scripts.of(new PhoneProperties(true, true, true, true, true, 200, null));
        int worker = ScriptServlet.gzip(scripts.worker().getBytes(StandardCharsets.UTF_8)).length;
        int page = ScriptServlet.gzip(scripts.page().getBytes(StandardCharsets.UTF_8)).length;
        int withArea = ScriptServlet.gzip(scripts.areaWorker().getBytes(StandardCharsets.UTF_8)).length;
        System.out.printf("worker.js %d (%d with an area), page.js %d bytes gzipped%n", worker, withArea, page);
        assertThat(worker + page).isLessThan(10_000);
        assertThat(withArea - worker).isBetween(1, 2_500);
    }

    @Test
    void anAreaInTheSettingsReachesEveryWorkerOrIsRefused() {
        Scripts scripts = Scripts.of(new PhoneProperties(true, true, true, true, true, 200, "1.0, 2, 3, 4"));
        assertThat(scripts.worker()).contains("area: '1,2,3,4'").isEqualTo(scripts.areaWorker());
        assertThatThrownBy(() -> Scripts.of(new PhoneProperties(true, true, true, true, true, 200, "3,2,1,4")))
                .hasMessageStartingWith("Set freshet.phone.area to SOUTH,WEST,NORTH,EAST");
    }

    /** A caret marks where the tag belongs; a page without one is left alone. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <!doctype html><html><head><title>Tea</title>^</head><body>Grüße</body></html>
            <HTML><HEAD><!-- </head> --><script>x = "</head>"</script><title>é</title>^</HEAD><BODY>
            \uFEFF<!doctype html><head><title>Tea</title>^</head><p>Tea
            <!doctype html><title>Tea</title>^<p>Tea
            <!doctype html><title>Tea</title>^<body>Tea
            <li>A fragment</li>
            <head><script defer src="/_freshet/page.js"></script></head>
            <head><base href="https://assets.example/"></head>
            """)
    void theTagGoesAtTheEndOfTheHead(String marked) {
        byte[] page = marked.replace("^", "").getBytes(StandardCharsets.UTF_8);
        assertThat(new String(ScriptTag.addTo(page), StandardCharsets.UTF_8))
                .isEqualTo(marked.replace("^", "<script src=\"/_freshet/page.js\" defer></script>"));
    }

    @ParameterizedTest
    @CsvSource({
        "Accept, */*, false",
        "Cookie, _ga=1; theme=dark, false",
        "Cookie, session=1, true",
        "Cookie, sort=price, true",
        "Cookie, theme_preview=1, true",
        "Authorization, Basic eDp5, true"
    })
    void aPollIsPersonalIfAnyPageRequestWouldBe(String header, String value, boolean personal) {
        Binder settings = new Binder(new MapConfigurationPropertySource(Map.of(
                "freshet.rules[0].ignore-cookies", "theme*",
                "freshet.rules[1].path", "/list/**",
                "freshet.rules[1].ignore-cookies", "sort",
                "freshet.rules[1].bypass-cookies", "theme_preview")));
        Visitors visitors = new RuledVisitors(
                settings.bindOrCreate("freshet", RulesProperties.class).rules(),
                settings.bindOrCreate("freshet.http", HttpProperties.class));
        MockHttpServletRequest poll = new MockHttpServletRequest();
        poll.addHeader(header, value);
        assertThat(visitors.isPersonal(poll)).isEqualTo(personal);
    }
}
