package dev.freshet.change;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.row.Change;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PgOutputTest {
    @ParameterizedTest
    @ValueSource(strings = {"0000000153", "0000000549000000ff", "0000000242ff", "00000009"})
    void whatCannotBeReadIsNeverSkipped(String batch) {
        var decoder = new PgOutput(xid -> xid, new PgOutput.Sink() {
            @Override
            public void change(Change change) {}

            @Override
            public void message(Change.Commit commit, String prefix, String content) {}
        });

        assertThatThrownBy(() -> decoder.decode(ByteBuffer.wrap(HexFormat.of().parseHex(batch))))
                .isInstanceOf(RuntimeException.class);
    }
}
