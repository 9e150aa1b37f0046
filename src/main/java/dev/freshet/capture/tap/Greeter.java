package dev.freshet.capture.tap;

import com.google.common.collect.Multiset;
import dev.freshet.capture.Observation;
import dev.freshet.capture.Sender;
import dev.freshet.capture.session.CaptureReason;
import dev.freshet.config.TapProperties;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.Future;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a new connection as far as its startup message, then joins it to the database on the same event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes its channel.
final class Greeter extends ByteToMessageDecoder {
    static final int SSL_REQUEST = 80877103;
    private static final int GSS_REQUEST = 80877104;
    private static final int CANCEL_REQUEST = 80877102;
    private static final int TLS_HANDSHAKE = 0x16;
    private static final int MAX_STARTUP_LENGTH = 10_004;
    private static final int MAX_EARLY_BYTES = 1 << 20;
    private static final int STARTUP_SECONDS = 60;
    private static final Logger log = LoggerFactory.getLogger(Greeter.class);

    /**
     * What the connections of one tap share.
     *
     * @param backendPids counted, since a dead process's id can be reused before its connection is seen to close
     */
    record Shared(
            TapProperties properties,
            TapTls tls,
            Dialer dialer,
            Conversation.Context reading,
            Multiset<Integer> backendPids,
            AtomicInteger connections) {}

    private final Shared shared;
    private boolean encrypted;
    private boolean greeted;
    private int requests;
    private @Nullable Future<?> deadline;

    Greeter(Shared shared) {
        this.shared = shared;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        shared.connections().incrementAndGet();
        deadline = context.executor().schedule(() -> context.close(), STARTUP_SECONDS, TimeUnit.SECONDS);
        context.channel()
                .closeFuture()
                .addListener(closed -> shared.connections().decrementAndGet());
    }

    @Override
    protected void handlerRemoved0(ChannelHandlerContext context) {
        if (deadline != null) {
            deadline.cancel(false);
        }
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (greeted) {
            if (in.readableBytes() > MAX_EARLY_BYTES) {
                context.close();
            }
        } else if (!encrypted && in.getByte(in.readerIndex()) == TLS_HANDSHAKE) {
            acceptDirectTls(context, in);
        } else if (in.readableBytes() >= Integer.BYTES) {
            int length = in.getInt(in.readerIndex());
            if (length < 8 || length > MAX_STARTUP_LENGTH) {
                refuse(context, "08P01", "this port speaks PostgreSQL's protocol, and that was no startup message");
            } else if (in.readableBytes() >= length) {
                greet(context, Unpooled.wrappedBuffer(ByteBufUtil.getBytes(in.readSlice(length))), in.isReadable());
            }
        }
    }

    private void greet(ChannelHandlerContext context, ByteBuf packet, boolean moreFollows) {
        int code = packet.getInt(Integer.BYTES);
        if (code == SSL_REQUEST || code == GSS_REQUEST) {
            // Bytes sent ahead of the answer would pass for encrypted ones.
            if (encrypted || moreFollows || ++requests > 2) {
                refuse(context, "08P01", "unexpected data around a request for encryption");
                return;
            }
            SslHandler handler = code == SSL_REQUEST ? shared.tls().towardsSite(context.alloc()) : null;
            context.writeAndFlush(Unpooled.buffer(1).writeByte(handler == null ? 'N' : 'S'));
            if (handler != null) {
                encrypted = true;
                context.pipeline().addFirst(handler);
            }
        } else if (code != CANCEL_REQUEST && !encrypted && shared.properties().requireTls()) {
            refuse(context, "28000", "TLS is required (freshet.tap.require-tls)");
        } else if (code != CANCEL_REQUEST
                && shared.connections().get() > shared.properties().maxConnections()) {
            fail(context, "53300", "too many connections (freshet.tap.max-connections)");
        } else {
            greeted = true;
            Future<Channel> dialing = shared.dialer().dial(context.channel().eventLoop());
            dialing.addListener(done -> {
                if (dialing.isSuccess()) {
                    join(context, dialing.getNow(), packet);
                } else {
                    log.warn(
                            "The tap cannot reach the database: {}",
                            dialing.cause().getMessage());
                    fail(
                            context,
                            "08006",
                            "cannot reach the database: " + dialing.cause().getMessage());
                }
            });
        }
    }

    /** A client of PostgreSQL 17 or later may open with the handshake itself. */
    private void acceptDirectTls(ChannelHandlerContext context, ByteBuf in) {
        SslHandler handler = shared.tls().towardsSite(context.alloc());
        ByteBuf hello = Unpooled.wrappedBuffer(ByteBufUtil.getBytes(in.readSlice(in.readableBytes())));
        if (handler == null) {
            context.close();
        } else {
            encrypted = true;
            context.pipeline().addFirst(handler).fireChannelRead(hello);
        }
    }

    private void join(ChannelHandlerContext context, Channel database, ByteBuf packet) {
        Channel site = context.channel();
        if (!site.isActive() && packet.getInt(Integer.BYTES) != CANCEL_REQUEST) {
            database.close();
            return;
        }
        if (packet.getInt(Integer.BYTES) == CANCEL_REQUEST) {
            // The client takes the end of this connection to mean that the database has acted.
            database.pipeline().addLast(new Relay(site, (bytes, relay) -> relay.run(), () -> {}));
            database.writeAndFlush(packet);
            return;
        }
        Conversation conversation = new Conversation(
                shared.reading(), packet.slice().skipBytes(Integer.BYTES), addressOf(site), site.eventLoop(), pid -> {
                    shared.backendPids().add(pid);
                    database.closeFuture()
                            .addListener(closed -> shared.backendPids().remove(pid));
                });
        if (!encrypted && database.pipeline().get(SslHandler.class) != null) {
            database.pipeline().addLast(new ChannelBindingFilter());
        }
        database.pipeline().addLast(new Relay(site, conversation::fromServer, () -> {
            if (site.isActive()) {
                conversation.serverClosed();
            }
        }));
        database.writeAndFlush(packet);
        site.pipeline()
                .addLast(new Relay(database, conversation::fromClient, () -> {}))
                .remove(this);
    }

    private static String addressOf(Channel site) {
        return site.remoteAddress() instanceof InetSocketAddress remote
                ? NetUtil.toAddressString(remote.getAddress())
                : "";
    }

    /** A page that gets no connection may be rendered without a part of it. */
    private void fail(ChannelHandlerContext context, String sqlState, String why) {
        shared.reading()
                .observer()
                .observe(new Observation.Unreadable(
                        List.of(),
                        Sender.opened("", addressOf(context.channel())),
                        CaptureReason.STATEMENT_FAILED,
                        "SQLSTATE " + sqlState));
        refuse(context, sqlState, why);
    }

    private void refuse(ChannelHandlerContext context, String sqlState, String why) {
        greeted = true;
        byte[] fields =
                ("SFATAL\0VFATAL\0C" + sqlState + "\0MFreshet's tap: " + why + "\0\0").getBytes(StandardCharsets.UTF_8);
        context.writeAndFlush(Unpooled.buffer()
                        .writeByte('E')
                        .writeInt(Integer.BYTES + fields.length)
                        .writeBytes(fields))
                .addListener(ChannelFutureListener.CLOSE);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        log.debug("A connection to the tap broke before its start: {}", cause.toString());
        context.close();
    }
}
