package dev.freshet.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.core.Headers;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CacheStatusTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            freshet; hit                                        | false
            freshet; fwd=miss; detail=no-sql                    | true
            freshet; hit, freshet; fwd=bypass; detail=cookie    | true
            freshet; fwd=miss; detail=no-sql, cdn; fwd=miss     | true
            freshet; fwd=miss; detail=no-sql, cdn; hit          | true
            freshet; fwd=miss; stored, cdn; fwd=miss            | false
            cdn; fwd=miss                                       | false
            """)
    void theNearestFreshetsWordCounts(String members, boolean refused) {
        assertThat(CacheStatus.refusedUpstream(Headers.NONE.plus(CacheStatus.HEADER, members)))
                .isEqualTo(refused);
    }
}
