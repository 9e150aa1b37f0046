package dev.freshet.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;

/** An origin that the test itself plays, a connection at a time, so that every step is in order. */
public final class WireOrigin implements AutoCloseable {
    private final ServerSocket socket;

    public WireOrigin() {
        try {
            socket = new ServerSocket(0, 256, InetAddress.getLoopbackAddress());
            socket.setSoTimeout(15_000);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public URI uri() {
        return URI.create("http://127.0.0.1:" + socket.getLocalPort());
    }

    public Wire accept() throws IOException {
        return new Wire(socket.accept());
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
