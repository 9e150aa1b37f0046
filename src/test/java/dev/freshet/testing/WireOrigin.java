package dev.freshet.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;

/** An origin that the test itself plays, a connection at a time, so that every step is in order. */
public final class WireOrigin implements AutoCloseable {
    private static final int PATIENCE_MILLIS = 15_000;

    private final ServerSocketChannel listener;
    private final List<SocketChannel> silent = new ArrayList<>();

    public WireOrigin() {
        try {
            listener = ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 256);
            listener.configureBlocking(false);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public URI uri() {
        return URI.create("http://127.0.0.1:" + listener.socket().getLocalPort());
    }

    /** The next connection that carries a request. Jetty's pool now and then opens a spare one, which stays silent. */
    public Wire accept() throws IOException {
        SocketChannel speaking = awaitRequest();
        silent.remove(speaking);
        speaking.configureBlocking(true);
        return new Wire(speaking.socket());
    }

    private SocketChannel awaitRequest() throws IOException {
        try (Selector selector = Selector.open()) {
            listener.register(selector, SelectionKey.OP_ACCEPT);
            while (true) {
                for (SocketChannel next = listener.accept(); next != null; next = listener.accept()) {
                    next.configureBlocking(false);
                    silent.add(next);
                }
                for (SocketChannel channel : List.copyOf(silent)) {
                    SelectionKey key = channel.register(selector, SelectionKey.OP_READ);
                    if (channel.socket().getInputStream().available() > 0) {
                        return channel;
                    }
                    if (selector.selectedKeys().contains(key)) { // readable without bytes, so closed
                        silent.remove(channel);
                        channel.close();
                    }
                }
                selector.selectedKeys().clear();
                if (selector.select(PATIENCE_MILLIS) == 0) {
                    throw new SocketTimeoutException("No request came.");
                }
            }
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (SocketChannel channel : silent) {
            channel.close();
        }
    }
}
