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

/** A loopback link to a port, which a test can pull out and plug in again. */
final class Cable implements Closeable {
    private final ServerSocket server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Socket> open = new ArrayList<>();
    private final int target;
    private boolean pulled;

    Cable(int target) throws IOException {
        this.target = target;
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
        threads.execute(() -> copy(near, far));
        threads.execute(() -> copy(far, near));
    }

    private static void copy(Socket from, Socket to) {
        try (from;
                to) {
            from.getInputStream().transferTo(to.getOutputStream());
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
