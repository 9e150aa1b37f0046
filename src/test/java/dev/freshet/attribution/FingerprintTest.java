package dev.freshet.attribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.footprint.Query;
import dev.freshet.footprint.Session;
import dev.freshet.row.Cell;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FingerprintTest {
    private static Fingerprint of(String sql, Cell... values) {
        var session = new Session("site", List.of(), "UTC", true, Set.of(), false);
        return Fingerprint.of(new Query(
                sql,
                List.of(values).stream()
                        .map(value -> new Query.Parameter(0, value))
                        .toList(),
                session));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            id = 1 /* one */                  | id = 1 /* two */
            id in (5, 31, 34)                 | id in (34, 5, 31)
            id = any('{1,2}')                 | id = any('{"2","1"}')
            price = '1.50'                    | price = 1.5
            price = 10.0                      | price = 10
            open = 't'                        | open = 'TRUE'
            at > '2026-03-01 12:00:00.5+00'   | at > '2026-03-02T08:10:00Z'
            day = '2026-03-01'                | day = '2026-03-02'
            at > '20260301120000'             | at > '20260301120007'
            at > 1772366400                   | at > 1772366401.25
            at > 1772366400000                | at > 1772366400731
            minute = 29539440                 | minute = 29539441
            key = 'stats:1772366400'          | key = 'stats:1772366460'
            """)
    void whatMayDifferBetweenTwoRendersIsLeftOut(String one, String other) {
        assertThat(of("select * from t where " + one).whole())
                .isEqualTo(of("select * from t where " + other).whole());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            id = 1          | id = 2
            id = 10         | id = 100
            slug = 'tea'    | slug = 'cup'
            id in (1, 2)    | id in (1, 2, 3)
            """)
    void otherValuesMakeAnotherStatementOfTheSameShape(String one, String other) {
        Fingerprint first = of("select * from t where " + one);
        Fingerprint second = of("select * from t where " + other);

        assertThat(first.whole()).isNotEqualTo(second.whole());
        assertThat(first.shape()).isEqualTo(second.shape());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            id in (1, 2)                | id in (2, 3, 4)             | true
            id = any('{1,2}')           | id = any('{7,2}')           | true
            id = any(array[1, 2])       | id = 2                      | true
            t.id = 1 or t.id = 2        | t.id = 1                    | true
            (id, n) in ((1, 'a'))       | (id, n) in ((5, 'b'), (1, 'a')) | true
            id in (1, 2) and state = 9  | id in (3, 4) and state = 9  | false
            id = 1 and state = 9        | id = 2 and state = 9        | false
            id in (1, 2)                | owner in (1, 2)             | false
            """)
    void batchesAreAlikeIfTheyShareAKey(String one, String other, boolean alike) {
        assertThat(of("select * from t where " + one)
                        .batch()
                        .sharesKeyWith(of("select * from t where " + other).batch(), List.of()))
                .isEqualTo(alike);
    }

    @Test
    void aKeyThatThePageLooksUpByItselfTiesNoOtherBatchToIt() {
        Batch one = of("select * from t where id in (1, 2)").batch();
        Batch other = of("select * from t where id in (1, 3)").batch();

        assertThat(one.sharesKeyWith(
                        other, List.of(of("select * from t where id in (1, 9)").batch())))
                .isFalse();
        assertThat(one.sharesKeyWith(
                        other, List.of(of("select * from u where id in (1, 9)").batch())))
                .isTrue();
    }

    @Test
    void aParameterIsAValueUnlessItCannotBeRead() {
        assertThat(of("select $1", new Cell.Text("7")).whole())
                .isEqualTo(of("select 7").whole());
        assertThat(of("select $1", Cell.UNKNOWN).exact()).isFalse();
    }
}
