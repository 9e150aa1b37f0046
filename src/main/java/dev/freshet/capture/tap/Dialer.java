package dev.freshet.capture.tap;

import dev.freshet.config.TapProperties;
import dev.freshet.config.TapProperties.TlsMode;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.Future;
import io.netty.util.concurrent.Promise;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/** Opens connections to the database, up to the point where a startup message can be sent. */
@SuppressWarnings("FutureReturnValueIgnored") // Every outcome ends in the promise.
final class Dialer {
    private final String host;
    private final int port;
    private final TapProperties properties;
    private final TapTls tls;
    private final Executor resolver;

    /** The resolver runs name look-ups, which block. */
    Dialer(String host, int port, TapProperties properties, TapTls tls, Executor resolver) {
        this.host = host;
        this.port = port;
        this.properties = properties;
        this.tls = tls;
        this.resolver = resolver;
    }

    Future<Channel> dial(EventLoop loop) {
        Promise<Channel> ready = loop.newPromise();
        var timeout = loop.schedule(
                () -> ready.tryFailure(new IOException("no answer in time")),
                properties.connectTimeout().toMillis(),
                TimeUnit.MILLISECONDS);
        ready.addListener(done -> timeout.cancel(false));
        resolver.execute(() -> {
            if (!ready.isDone()) {
                connect(loop, new InetSocketAddress(host, port), ready);
            }
        });
        return ready;
    }

    private void connect(EventLoop loop, InetSocketAddress address, Promise<Channel> ready) {
        if (address.isUnresolved()) {
            ready.tryFailure(new IOException("unknown host"));
            return;
        }
        ChannelFuture connecting = new Bootstrap()
                .group(loop)
                .channel(Transport.connecting())
                .option(ChannelOption.SO_KEEPALIVE, true)
                .option(ChannelOption.ALLOCATOR, Transport.BUFFERS)
                .handler(new Negotiation(ready))
                .connect(address);
        connecting.addListener(done -> {
            if (!done.isSuccess()) {
                ready.tryFailure(done.cause());
            }
        });
        ready.addListener(done -> {
            if (!done.isSuccess()) {
                connecting.channel().close();
            }
        });
    }

    private final class Negotiation extends SimpleChannelInboundHandler<ByteBuf> {
        private final Promise<Channel> ready;

        Negotiation(Promise<Channel> ready) {
            this.ready = ready;
        }

        @Override
        public void channelActive(ChannelHandlerContext context) {
            if (properties.databaseTls() == TlsMode.DISABLE) {
                succeed(context);
            } else {
                context.writeAndFlush(Unpooled.copyInt(8, Greeter.SSL_REQUEST));
            }
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, ByteBuf answer) {
            // Bytes after the one-byte answer would have come in the clear, from anyone.
            byte verdict = answer.readableBytes() == 1 ? answer.readByte() : 0;
            if (verdict == 'S') {
                SslHandler handler = tls.towardsDatabase(context.alloc(), host, port);
                context.pipeline().addFirst(handler);
                handler.handshakeFuture().addListener(done -> {
                    if (done.isSuccess()) {
                        succeed(context);
                    } else {
                        ready.tryFailure(done.cause());
                    }
                });
            } else if (verdict == 'N' && properties.databaseTls() == TlsMode.PREFER) {
                succeed(context);
            } else {
                ready.tryFailure(new IOException(
                        verdict == 'N' ? "it does not offer TLS" : "it did not answer the request for TLS"));
            }
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            ready.tryFailure(new IOException("it closed the connection"));
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            ready.tryFailure(cause);
        }

        private void succeed(ChannelHandlerContext context) {
            if (ready.trySuccess(context.channel())) {
                context.pipeline().remove(this);
            }
        }
    }
}
