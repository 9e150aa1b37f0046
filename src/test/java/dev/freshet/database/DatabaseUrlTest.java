package dev.freshet.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.core.SetupException;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseUrlTest {
    @ParameterizedTest
    @CsvSource({
        "postgresql://ann:p%2F+@w@db:6/shop, postgresql://ann@db:6/shop, p/+@w",
        "postgres://ann@[::1]/shop, postgresql://ann@[::1]:5432/shop, env",
        "postgresql://ann@/?host=db&port=7, postgresql://ann@db:7/ann, env",
        "jdbc:postgresql://db/shop?user=ann&password=a+b@c, postgresql://ann@db:5432/shop, a b@c",
        "jdbc:postgresql:shop?user=ann, postgresql://ann@localhost:5432/shop, env"
    })
    void reads(String url, String shown, String password) {
        DatabaseUrl parsed = DatabaseUrl.parse(url, Map.of("PGPASSWORD", "env"));
        assertThat(parsed).hasToString(shown);
        assertThat(parsed.properties()).containsEntry("password", password);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mysql://a:secret@h/d",
                "postgres://a:secret/x@h/d",
                "postgres://a:secret%@h/d",
                "postgres://a:secret/d",
                "postgres://a:secret@h,i/d"
            })
    void refusesWithoutShowingThePassword(String url) {
        assertThatThrownBy(() -> DatabaseUrl.parse(url, Map.of()))
                .isInstanceOf(SetupException.class)
                .hasMessageNotContaining("secret")
                .hasNoCause();
    }
}
