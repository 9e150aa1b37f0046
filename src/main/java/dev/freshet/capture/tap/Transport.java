package dev.freshet.capture.tap;

import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.ResourceLeakDetector;

/** Netty's own epoll where it loads, which costs less for each message, and else the JDK's selector. */
final class Transport {
    private static final boolean NATIVE = Epoll.isAvailable();

    /** Cheaper for small messages than the default, which adapts its sizes all the time. */
    static final ByteBufAllocator BUFFERS = PooledByteBufAllocator.DEFAULT;

    static {
        // By default one buffer in 128 records a stack trace.
        if (System.getProperty("io.netty.leakDetection.level") == null) {
            ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.DISABLED);
        }
    }

    private Transport() {}

    static IoHandlerFactory handlers() {
        return NATIVE ? EpollIoHandler.newFactory() : NioIoHandler.newFactory();
    }

    static Class<? extends ServerChannel> listening() {
        return NATIVE ? EpollServerSocketChannel.class : NioServerSocketChannel.class;
    }

    static Class<? extends Channel> connecting() {
        return NATIVE ? EpollSocketChannel.class : NioSocketChannel.class;
    }
}
