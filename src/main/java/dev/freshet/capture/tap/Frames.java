package dev.freshet.capture.tap;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.jspecify.annotations.Nullable;

/**
 * Finds the messages in one direction of a connection, without consuming its bytes. A body is copied only if it is
 * wanted and spans reads. The server cannot act on a part of a message, so parts may be relayed before it is reported.
 */
final class Frames {
    private static final int HEADER = 5;

    interface Listener {
        /** How many bytes of this message's body to look at. */
        int wanted(byte type, int length);

        /** Called when the wanted bytes have come. They are valid during the call only. */
        void message(byte type, ByteBuf body, boolean whole);
    }

    private final Listener listener;
    private int headerRead;
    private byte type;
    private int length;
    private int wanted;
    private int toSkip;
    private @Nullable ByteBuf partial;

    Frames(Listener listener) {
        this.listener = listener;
    }

    /** Reports the messages in these bytes, and throws at a length that no message can have. */
    void scan(ByteBuf bytes) {
        int at = bytes.readerIndex();
        int end = bytes.writerIndex();
        while (at < end) {
            if (toSkip > 0) {
                int skipped = Math.min(toSkip, end - at);
                toSkip -= skipped;
                at += skipped;
                continue;
            }
            if (headerRead < HEADER) {
                at = readHeader(bytes, at, end);
            }
            if (headerRead == HEADER) {
                at = readBody(bytes, at, end);
            }
        }
    }

    private int readHeader(ByteBuf bytes, int from, int end) {
        int at = from;
        if (headerRead == 0 && end - at >= HEADER) {
            type = bytes.getByte(at);
            length = bytes.getInt(at + 1);
            headerRead = HEADER;
            at += HEADER;
        }
        for (; headerRead < HEADER && at < end; headerRead++, at++) {
            if (headerRead == 0) {
                type = bytes.getByte(at);
            } else {
                length = (length << 8) | bytes.getUnsignedByte(at);
            }
        }
        if (headerRead == HEADER) {
            if (length < Integer.BYTES) {
                throw new IllegalArgumentException("a message of impossible length");
            }
            length -= Integer.BYTES;
            wanted = Math.min(length, listener.wanted(type, length));
        }
        return at;
    }

    private int readBody(ByteBuf bytes, int at, int end) {
        if (partial == null && end - at >= wanted) {
            deliver(wanted == 0 ? Unpooled.EMPTY_BUFFER : bytes.slice(at, wanted));
            return at + wanted;
        }
        ByteBuf body = partial == null ? Unpooled.buffer(0, wanted) : partial;
        int taken = Math.min(end - at, wanted - body.readableBytes());
        body.writeBytes(bytes, at, taken);
        partial = body;
        if (body.readableBytes() == wanted) {
            partial = null;
            deliver(body);
        }
        return at + taken;
    }

    private void deliver(ByteBuf body) {
        headerRead = 0;
        toSkip = length - wanted;
        listener.message(type, body, toSkip == 0);
    }
}
