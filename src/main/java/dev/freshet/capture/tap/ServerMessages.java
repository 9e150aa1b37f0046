package dev.freshet.capture.tap;

import dev.freshet.capture.session.SessionTracker;
import io.netty.buffer.ByteBuf;
import java.util.function.IntConsumer;

/** Tells the tracker what the database answers. Rows are never looked at. */
final class ServerMessages implements Frames.Listener {
    /** Holds the types of 65,535 parameters. */
    private static final int MAX_LENGTH = 1 << 19;

    /** The SQLSTATE follows the severity, ahead of an error's long parts. */
    private static final int ERROR_HEAD = 256;

    private final SessionTracker tracker;
    private final IntConsumer backendPid;

    ServerMessages(SessionTracker tracker, IntConsumer backendPid) {
        this.tracker = tracker;
        this.backendPid = backendPid;
    }

    @Override
    public int wanted(byte type, int length) {
        return switch (type) {
            case 'Z', 'C', 'S', 't', 'K' -> MAX_LENGTH;
            case 'E' -> ERROR_HEAD;
            default -> 0;
        };
    }

    @Override
    public void message(byte type, ByteBuf body, boolean whole) {
        switch (type) {
            case '1', '2', '3' -> tracker.acknowledged();
            case 't' -> tracker.described(ClientMessages.types(body));
            case 'C' -> tracker.completed(() -> Text.string(body));
            case 's', 'V' -> tracker.completed(() -> "SELECT");
            case 'I' -> tracker.empty();
            case 'E' -> tracker.failed(sqlState(body));
            case 'G' -> tracker.copyStarted();
            case 'S' -> report(Text.string(body), Text.terminated(body));
            case 'K' -> backendPid.accept(body.readInt());
            case 'Z' -> tracker.ready(body.readByte() != 'I');
            default -> {}
        }
    }

    private void report(String name, ByteBuf value) {
        tracker.reported(name, Text.decode(value, "UTF8"));
    }

    private static String sqlState(ByteBuf fields) {
        while (fields.bytesBefore((byte) 0) > 0) {
            String field = Text.string(fields);
            if (field.startsWith("C")) {
                return field.substring(1);
            }
        }
        return "";
    }
}
