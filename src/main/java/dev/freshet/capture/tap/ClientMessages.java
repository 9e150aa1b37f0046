package dev.freshet.capture.tap;

import dev.freshet.capture.session.CaptureReason;
import dev.freshet.capture.session.SessionTracker;
import dev.freshet.footprint.Query.Parameter;
import dev.freshet.row.Cell;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;

/** Tells the tracker what the site asks for. */
final class ClientMessages implements Frames.Listener {
    /** Enough of an oversized message to hold the names at its start. */
    private static final int HEAD = 1024;

    private final SessionTracker tracker;
    private final int maxLength;

    ClientMessages(SessionTracker tracker, int maxLength) {
        this.tracker = tracker;
        this.maxLength = maxLength;
    }

    @Override
    public int wanted(byte type, int length) {
        return switch (type) {
            case 'Q', 'P', 'B', 'E', 'D', 'C' -> length <= maxLength ? length : HEAD;
            default -> 0;
        };
    }

    @Override
    public void message(byte type, ByteBuf body, boolean whole) {
        switch (type) {
            case 'Q' -> query(body, whole);
            case 'P' -> parse(body, whole);
            case 'B' -> bind(body, whole);
            case 'E' -> tracker.execute(Text.name(body));
            case 'D' -> {
                if (body.readByte() == 'S') {
                    tracker.describe(Text.name(body));
                }
            }
            case 'C' -> tracker.close(body.readByte() == 'P', Text.name(body));
            case 'S' -> tracker.sync();
            case 'F' -> tracker.query(CaptureReason.FAST_PATH_CALL);
            case 'c', 'f' -> tracker.copyEnded();
            case 'd', 'H', 'p', 'X' -> {}
            default -> throw new IllegalArgumentException("a message of an unknown type");
        }
    }

    private void query(ByteBuf body, boolean whole) {
        String sql = whole ? Text.decode(Text.terminated(body), tracker.encoding()) : null;
        if (sql == null) {
            tracker.query(whyUnread(whole));
        } else {
            tracker.query(sql);
        }
    }

    private void parse(ByteBuf body, boolean whole) {
        String name = Text.name(body);
        String sql = whole ? Text.decode(Text.terminated(body), tracker.encoding()) : null;
        if (sql == null) {
            tracker.parse(name, whyUnread(whole));
        } else {
            tracker.parse(name, sql, types(body));
        }
    }

    private void bind(ByteBuf body, boolean whole) {
        String portal = Text.name(body);
        String statement = Text.name(body);
        tracker.bind(portal, statement, whole ? parameters(body, tracker.parameterTypes(statement)) : null);
    }

    private List<Parameter> parameters(ByteBuf body, List<Long> types) {
        int formatCount = body.readUnsignedShort();
        ByteBuf formats = body.readSlice(formatCount * Short.BYTES);
        int count = body.readUnsignedShort();
        String encoding = tracker.encoding();
        List<Parameter> parameters = new ArrayList<>(Math.min(count, body.readableBytes()));
        for (int i = 0; i < count; i++) {
            long type = i < types.size() ? types.get(i) : 0;
            int length = body.readInt();
            Cell value;
            if (length < 0) {
                value = Cell.NULL;
            } else if (formatCount > 0 && formats.getShort(formatCount == 1 ? 0 : i * Short.BYTES) != 0) {
                value = BinaryValues.read(type, body.readSlice(length), encoding);
            } else {
                String text = Text.decode(body.readSlice(length), encoding);
                value = text == null ? Cell.UNKNOWN : new Cell.Text(text);
            }
            parameters.add(type < 0 ? new Parameter(0, Cell.UNKNOWN) : new Parameter(type, value));
        }
        return parameters;
    }

    static List<Long> types(ByteBuf body) {
        List<Long> types = new ArrayList<>();
        for (int left = body.readUnsignedShort(); left > 0; left--) {
            types.add(body.readUnsignedInt());
        }
        return types;
    }

    private static CaptureReason whyUnread(boolean whole) {
        return whole ? CaptureReason.STATEMENT_ENCODING : CaptureReason.STATEMENT_TOO_LONG;
    }
}
