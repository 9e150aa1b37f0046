package dev.freshet.places;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import dev.freshet.config.PlacesProperties;
import dev.freshet.core.Headers;
import dev.freshet.geo.Place;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import dev.freshet.web.PageLabels;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class PlacesTest {
    private static final ApplicationContextRunner RUNNER =
            new ApplicationContextRunner().withUserConfiguration(PlacesConfiguration.class);

    private static final Places PLACES = new Places(new PlacesProperties(
            true,
            List.of(
                    new PlacesProperties.Rule(List.of("*.Example.org"), "/near", "n", "e", null, null, null, null),
                    new PlacesProperties.Rule(List.of(), "/near", "lat", "lon", null, null, null, null),
                    new PlacesProperties.Rule(List.of(), "/at/{lat},{lon}/**", "lat", "lon", null, null, null, null),
                    new PlacesProperties.Rule(List.of(), "/map/", null, null, "ll", null, null, null),
                    new PlacesProperties.Rule(
                            List.of(), "/tiles/*/{z}/{x}/{y}.png", null, null, null, null, null, null),
                    new PlacesProperties.Rule(List.of(), "/wmts/{level}", null, null, null, "level", "col", "row"))));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /near?lat=51.50&lon=-0.12&page=2 | 51.5,-0.12
            /near/?lon=%2D1&l%61t=2          | 2,-1
            /at/1.5,2/cafes?lat=9            | 1.5,2
            /map?ll=1%2C+2                   | 1,2
            /tiles/roads/1/0/0.png           | 66.5132604,-90
            /wmts/1?col=1&row=1              | -66.5132604,90
            /near                            | bad-url
            /near?lat=1                      | bad-url
            /near?lat=&lon=                  | bad-url
            /near?lat=1&lon=2&lat=1          | bad-url
            /near?lat=91&lon=2               | bad-url
            /near?lat=NaN&lon=1e1            | bad-url
            /near?lat=%&lon=%0d%0a           | bad-url
            /tiles/roads/99/0/0.png          | bad-url
            /tiles/roads/1/2/0.png           | bad-url
            /tiles/roads/1/0/0.jpg           | not-given
            /tiles/%/1/0/0.png               | not-given
            /nearby?lat=1&lon=2              | not-given
            """)
    void firstMatchingRuleReadsTheUrl(String target, String expected) {
        assertThat(label(PLACES, "shop.test", target)).isEqualTo(expected);
    }

    @Test
    void aRuleMayBeForSomeHosts() {
        assertThat(label(PLACES, "maps.example.org:8080", "/near?n=1&e=2&lat=3&lon=4"))
                .isEqualTo("1,2");
    }

    @Test
    void originOverridesTheRulesOnlyIfAllowed() {
        assertThat(label(PLACES, "shop.test", "/map?ll=1,2", " 3.0, 4 ")).isEqualTo("3,4");
        assertThat(label(PLACES, "shop.test", "/map?ll=1,2", "north")).isEqualTo("bad-header");
        assertThat(label(PLACES, "shop.test", "/", "3", "4")).isEqualTo("bad-header");
        assertThat(label(new Places(new PlacesProperties(false, List.of())), "shop.test", "/", "3,4"))
                .isEqualTo("not-given");
    }

    @Test
    void isOffUntilSomethingIsSet() {
        RUNNER.run(context -> assertThat(context).doesNotHaveBean(PageLabels.class));
        for (String setting : List.of("freshet.places.header=true", "freshet.geo.enabled=true")) {
            RUNNER.withPropertyValues(setting)
                    .run(context -> assertThat(context).hasSingleBean(PageLabels.class));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            point=ll                               | rules[0].path cannot be ""; start it with a slash
            path=near point=ll                     | start it with a slash
            path=/near?ll point=ll                 | leave out the query
            path=/t/{z/{x}/{y}                     | rules[0].path cannot be "/t/{z/{x}/{y}"
            path=/t/{z}/{x}                        | no key that says where the place is
            path=/near latitude=lat                | rules[0] has latitude; give it latitude and longitude
            path=/near point=ll zoom=z x=x y=y     | has point, zoom, x, y;
            path=/near latitude=a longitude=a      | rules[0].longitude cannot be "a"; another key
            path=/near point={ll}                  | write the name alone
            path=/near point=ll host=http://a.test | without scheme or port
            path=/near point=ll hots=a.test        | rules[0].hots
            """)
    void badRuleIsRefusedAtStart(String keys, String cause) {
        RUNNER.withPropertyValues(Splitter.on(' ')
                        .splitToStream(keys)
                        .map(key -> "freshet.places.rules[0]." + key)
                        .toArray(String[]::new))
                .run(context -> assertThat(context).getFailure().rootCause().hasMessageContaining(cause));
    }

    private static String label(Places places, String host, String target, String... fromOrigin) {
        Headers withheld = new Headers(Stream.of(fromOrigin)
                .map(value -> new Headers.Field("freshet-place", value))
                .toList());
        Headers label = places.of(new Resource("http", host, new PageUrl(target)), withheld);
        String place = String.join(";", label.all(Place.HEADER));
        if (place.equals(Place.NONE)) {
            return Objects.requireNonNullElse(label.first(Places.NO_PLACE), "not-given");
        }
        assertThat(label.fields()).hasSize(1);
        return place;
    }
}
