package dev.freshet.capture.tap;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Takes SCRAM-SHA-256-PLUS out of the database's offer, for a site that reaches the tap without TLS. It has no channel
 * to bind to, and libpq gives up on seeing the offer. This is the only message that the tap ever changes.
 */
final class ChannelBindingFilter extends ByteToMessageDecoder {
    private static final int SASL = 10;
    private static final int MAX_LENGTH = 10_000;

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (in.readableBytes() < 9) {
            return;
        }
        byte type = in.getByte(in.readerIndex());
        int length = in.getInt(in.readerIndex() + 1);
        boolean offer = type == 'R' && in.getInt(in.readerIndex() + 5) == SASL;
        // Only the answer to a newer protocol version can come before the offer.
        if ((!offer && type != 'v') || length < 8 || length > MAX_LENGTH) {
            context.pipeline().remove(this);
        } else if (in.readableBytes() > length) {
            out.add(offer ? withoutBinding(context, in.readSlice(length + 1)) : in.readRetainedSlice(length + 1));
        }
    }

    private static ByteBuf withoutBinding(ChannelHandlerContext context, ByteBuf offer) {
        String mechanisms =
                offer.skipBytes(9).toString(StandardCharsets.ISO_8859_1).replace("SCRAM-SHA-256-PLUS\0", "");
        ByteBuf changed = context.alloc()
                .buffer()
                .writeByte('R')
                .writeInt(8 + mechanisms.length())
                .writeInt(SASL);
        changed.writeCharSequence(mechanisms, StandardCharsets.ISO_8859_1);
        return changed;
    }
}
