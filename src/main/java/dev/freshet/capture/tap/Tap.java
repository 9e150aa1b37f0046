package dev.freshet.capture.tap;

import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import dev.freshet.capture.Observer;
import dev.freshet.capture.session.Routines;
import dev.freshet.catalog.Catalog;
import dev.freshet.config.TapProperties;
import dev.freshet.core.SetupException;
import dev.freshet.core.Threads;
import dev.freshet.core.Ticker;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Stands where the site expects PostgreSQL, relays everything, and tells an observer of each statement before its answer. */
public final class Tap implements AutoCloseable {
    private static final int MAX_THREADS = 8;

    private final EventLoopGroup loops;
    private final ExecutorService resolver = Executors.newSingleThreadExecutor(Threads.named("tap-resolver"));
    private final Multiset<Integer> backendPids = ConcurrentHashMultiset.create();
    private int port;

    private Tap() {
        int threads = Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors());
        loops = new MultiThreadIoEventLoopGroup(threads, Threads.named("tap"), Transport.handlers());
    }

    /**
     * Starts listening.
     *
     * @param port 0 for any free one
     * @param catalog the latest, or null while there is none; must not block
     */
    public static Tap start(
            TapProperties properties,
            int port,
            String databaseHost,
            int databasePort,
            String databaseName,
            Observer observer,
            Supplier<@Nullable Catalog> catalog,
            Ticker ticker) {
        if (port < 0 || port > 0xffff) {
            throw new SetupException(
                    "The tap cannot listen on port " + port + ": give --tap-port a number up to 65535.");
        }
        TapTls tls = new TapTls(properties);
        Tap tap = new Tap();
        int maxStatementBytes = (int) properties.maxStatementSize().toBytes();
        tap.listen(
                port,
                new Greeter.Shared(
                        properties,
                        tls,
                        new Dialer(databaseHost, databasePort, properties, tls, tap.resolver),
                        new Conversation.Context(
                                databaseName, maxStatementBytes, new Routines(catalog), observer, ticker),
                        tap.backendPids,
                        new AtomicInteger()));
        return tap;
    }

    private void listen(int wantedPort, Greeter.Shared shared) {
        String address = shared.properties().address();
        ChannelFuture binding = new ServerBootstrap()
                .group(loops)
                .channel(Transport.listening())
                .childOption(ChannelOption.SO_KEEPALIVE, true)
                .childOption(ChannelOption.ALLOCATOR, Transport.BUFFERS)
                .childHandler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel site) {
                        site.pipeline().addLast(new Greeter(shared));
                    }
                })
                .bind(address, wantedPort)
                .awaitUninterruptibly();
        if (!binding.isSuccess()) {
            close();
            String why = Objects.requireNonNullElse(binding.cause().getMessage(), "unknown address");
            throw new SetupException(
                    "The tap cannot listen on " + address + ":" + wantedPort + " (" + why
                            + "): choose another --tap-port or freshet.tap.address.",
                    binding.cause());
        }
        port = ((InetSocketAddress) binding.channel().localAddress()).getPort();
    }

    public int port() {
        return port;
    }

    /** The server processes behind the tap's open connections, to tell which of the site's bypass it. */
    public Set<Integer> backendPids() {
        return Set.copyOf(backendPids.elementSet());
    }

    /** Stops listening and ends every connection. */
    @Override
    public void close() {
        loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
        resolver.shutdownNow();
    }
}
