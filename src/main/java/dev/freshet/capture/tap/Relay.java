package dev.freshet.capture.tap;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Passes one channel's buffers to its peer, uncopied, and reads no faster than the peer takes them. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes its channel, and that closes the peer.
final class Relay extends ChannelInboundHandlerAdapter {
    private static final Logger log = LoggerFactory.getLogger(Relay.class);

    /** Looks at some bytes, and runs {@code relay} once. To run it after returning, it must retain the bytes. */
    @FunctionalInterface
    interface Reader {
        void read(ByteBuf bytes, Runnable relay);
    }

    private final Channel peer;
    private final Reader reader;
    private final Runnable closed;

    Relay(Channel peer, Reader reader, Runnable closed) {
        this.peer = peer;
        this.reader = reader;
        this.closed = closed;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf bytes = (ByteBuf) message;
        try {
            reader.read(bytes, () -> peer.writeAndFlush(bytes.retainedSlice(), peer.voidPromise()));
        } finally {
            bytes.release();
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        peer.config().setAutoRead(context.channel().isWritable());
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        try {
            closed.run(); // first, since it may still have an answer to pass on
        } finally {
            peer.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        log.debug("A relayed connection broke: {}", cause.toString());
        context.close();
    }
}
