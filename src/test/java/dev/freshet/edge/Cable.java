package dev.freshet.edge;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** A loopback link to a port, which a test can pull out and plug in again. */
final class Cable implements Closeable {
    /** Sees what crosses one connection, on a thread for each direction. */
    interface Wiretap {
        void saw(boolean upward, byte[] bytes, int length);
    }

    private final ServerSocket server;
    private final Supplier<Wiretap> wiretaps;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Socket> open = new ArrayList<>();
    private final int target;
    private boolean pulled;

    Cable(int target) throws IOException {
        this(target, () -> (upward, bytes, length) -> {});
    }

    Cable(int target, Supplier<Wiretap> wiretaps) throws IOException {
        this.target = target;
        this.wiretaps = wiretaps;
        server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        threads.execute(this::accept);
    }

    int port() {
        return server.getLocalPort();
    }

    synchronized void pull() throws IOException {
        pulled = true;
        for (Socket socket : open) {
            socket.close();
        }
        open.clear();
    }

    synchronized void plugIn() {
        pulled = false;
    }

    private void accept() {
        while (!server.isClosed()) {
            try {
                join(server.accept());
            } catch (IOException closed) {
                // The loop ends if it was the server.
            }
        }
    }

    private synchronized void join(Socket near) throws IOException {
        if (pulled) {
            near.close();
            return;
        }
        Socket far;
        try {
            far = new Socket(InetAddress.getLoopbackAddress(), target);
        } catch (IOException down) {
            near.close();
            return;
        }
        open.addAll(List.of(near, far));
        near.setTcpNoDelay(true);
        far.setTcpNoDelay(true);
        Wiretap wiretap = wiretaps.get();
        threads.execute(() -> copy(near, far, wiretap, true));
        threads.execute(() -> copy(far, near, wiretap, false));
    }

    private static void copy(Socket from, Socket to, Wiretap wiretap, boolean upward) {
        try (from;
                to) {
            byte[] bytes = new byte[8192];
            for (int length = from.getInputStream().read(bytes);
                    length >= 0;
                    length = from.getInputStream().read(bytes)) {
                wiretap.saw(upward, bytes, length);
                to.getOutputStream().write(bytes, 0, length);
            }
        } catch (IOException ended) {
            // Either side has gone, and so has the other now.
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
        pull();
        threads.shutdownNow();
    }
}
