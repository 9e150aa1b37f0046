package dev.freshet.url;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PageUrlTest {
    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            /page?k1=v1&k2=v2 /page!k1=v1&k2=v2.html
            /page?k=2&k=1&e= /page!k=2&k=1&e=.html
            /product/1 /product/1!.html
            / /!.html
            /page? /page!~n.html
            /page?flag /page!~nflag.html
            /a!b?next=/c?d!~%2F /a!b!next=~sc~qd~b~t%2F.html
            /café?q=é% /café!q=é%.html
            """)
    void bothTypesNameOnePage(String typeA, String typeB) {
        assertThat(PageUrl.ofTarget(typeA).typeB()).isEqualTo(typeB);
        assertThat(PageUrl.ofTarget(typeB).typeA()).isEqualTo(typeA);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/hello!world.html",
                "/a!k=v/b.html",
                "/a!k=~x.html",
                "/a!k=~.html",
                "/a?x=!k=v.html",
                "/a!k=v.html?x",
                "/a.html"
            })
    void aSitesOwnUrlIsLeftAlone(String target) {
        assertThat(PageUrl.ofTarget(target).typeA()).isEqualTo(target);
    }

    @Test
    void theEurlIsTheStartOfTheTypeBPathsMd5() {
        Eurl eurl = PageUrl.ofTarget("/calculate.php?v1=2&v2=3").eurl();
        assertThat(eurl).hasToString("76cbfd1a4beabd94");
        assertThat(Eurl.parse("76cbfd1a4beabd94")).contains(eurl);
        assertThat(Eurl.parse("76cbfd1a4beabd9g")).isEmpty();
    }

    @Property(seed = "1", tries = 20_000)
    void everyTypeAUrlComesBackFromItsTypeBName(@ForAll("urls") String typeA) {
        assertThat(PageUrl.ofTarget(new PageUrl(typeA).typeB()).typeA()).isEqualTo(typeA);
    }

    @Property(seed = "2", tries = 20_000)
    void aTargetIsItsPagesTypeANameOrItsTypeBName(@ForAll("urls") String target) {
        PageUrl page = PageUrl.ofTarget(target);
        assertThat(target).isIn(page.typeA(), page.typeB());
    }

    @Provide
    Arbitrary<String> urls() {
        return Arbitraries.of("/", "?", "!", "=", "&", "~", "~n", "~s", "%", "%2F", "\\", ".html", "..", "a", "é", "😀")
                .list()
                .ofMaxSize(8)
                .map(parts -> "/" + String.join("", parts));
    }

    @ParameterizedTest
    @CsvSource({
        "/product/42, /product/{id}",
        "/issues/2.json, /issues/{id}.json",
        "/post/7-a-title/edit, /post/{id}/edit",
        "/u/00000000-0000-4000-8000-00000000000a, /u/{id}",
        "/v2/about, /v2/about",
        "/3d, /3d"
    })
    void aRouteGeneralisesIds(String path, String pattern) {
        assertThat(Route.of("shop.test", path).pattern()).isEqualTo(pattern);
    }
}
