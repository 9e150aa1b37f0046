package dev.freshet.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import dev.freshet.capture.session.Routines;
import dev.freshet.capture.tap.Conversation;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.charset.StandardCharsets;

/** Any bytes in either direction are read or found malformed; nothing else goes wrong, and none is consumed. */
public final class WireFuzzer {
    private WireFuzzer() {}

    public static void fuzzerTestOneInput(FuzzedDataProvider data) {
        var context = new Conversation.Context("db", 2048, new Routines(() -> null), observation -> {}, () -> 0);
        ByteBuf startup = Unpooled.buffer().writeInt(3 << 16).writeBytes("user\0db\0".getBytes(StandardCharsets.UTF_8));
        Conversation conversation = new Conversation(
                context,
                startup.writeBytes(data.consumeBytes(data.consumeInt(0, 40))).writeShort(0),
                "",
                Runnable::run,
                pid -> {});
        while (data.remainingBytes() > 0) {
            boolean fromClient = data.consumeBoolean();
            byte type = data.consumeByte();
            byte[] body = data.consumeBytes(data.consumeInt(0, 100));
            ByteBuf bytes = data.consumeInt(0, 9) == 9
                    ? Unpooled.buffer()
                    : Unpooled.buffer().writeByte(type).writeInt(body.length + 4);
            bytes.writeBytes(body);
            if (fromClient) {
                conversation.fromClient(bytes, () -> {});
            } else {
                conversation.fromServer(bytes, () -> {});
            }
            assertThat(bytes.readerIndex()).isZero();
        }
        RuntimeException fault = conversation.fault();
        if (fault != null
                && !(fault instanceof IllegalArgumentException || fault instanceof IndexOutOfBoundsException)) {
            throw fault;
        }
    }
}
