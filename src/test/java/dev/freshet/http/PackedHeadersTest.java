package dev.freshet.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.core.Headers;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class PackedHeadersTest {
    private static final String DIGEST = Body.digest(new byte[0]);

    @Property(tries = 300, seed = "1")
    void anyHeadersComeBackAsTheyWere(@ForAll("headers") Headers headers) {
        PackedHeaders packed = PackedHeaders.of(DIGEST, headers);

        assertThat(packed.headers()).isEqualTo(headers);
        assertThat(packed.digest()).isEqualTo(DIGEST);
    }

    @Test
    void pagesThatDifferOnlyInTheirOwnValuesShareOnePattern() {
        Headers common = Headers.NONE.plus("Content-Type", "text/html");

        assertThat(PackedHeaders.of(DIGEST, common.plus("ETag", "\"1\"")).pattern)
                .isSameAs(PackedHeaders.of(DIGEST, common.plus("ETag", "\"2\"")).pattern);
    }

    @Provide
    Arbitrary<Headers> headers() {
        Arbitrary<String> values = Arbitraries.oneOf(
                Arbitraries.strings().ofMaxLength(3),
                Arbitraries.strings().ascii().ofMaxLength(300),
                Arbitraries.just('"' + DIGEST + '"'),
                Arbitraries.of(127, 128, 254, 255, 256).map("v"::repeat));
        return Combinators.combine(Arbitraries.of("ETag", "date", "Link", "Vary"), values)
                .as(Headers.Field::new)
                .list()
                .ofMaxSize(8)
                .map(Headers::new);
    }
}
