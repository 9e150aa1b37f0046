package dev.freshet.phone;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A phone's link to a gateway on loopback, which counts what crosses it and can lose requests.
 * Its port makes it an origin of its own, so each link starts with no worker and no storage.
 */
final class Airlink implements AutoCloseable {
    private static final Pattern REQUEST_LINE = Pattern.compile("^[A-Z]+ (/\\S*) HTTP/1\\.1\r\n");

    final List<String> requests = new CopyOnWriteArrayList<>();
    final AtomicLong bytes = new AtomicLong();

    private final ServerSocket entrance = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private volatile Predicate<String> lost = target -> false;
    private volatile int gatewayPort;

    Airlink(int gatewayPort) throws IOException {
        this.gatewayPort = gatewayPort;
        threads.execute(this::accept);
    }

    String url(String target) {
        return "http://127.0.0.1:" + entrance.getLocalPort() + target;
    }

    long requestsFor(String start) {
        return requests.stream().filter(target -> target.startsWith(start)).count();
    }

    /** From now on, cuts the connection of each request whose target starts so. */
    void lose(String start) {
        lost = target -> target.startsWith(start);
        sockets.forEach(this::cut);
    }

    void leadTo(int port) {
        gatewayPort = port;
        sockets.forEach(this::cut);
    }

    @Override
    public void close() throws IOException {
        entrance.close();
        sockets.forEach(this::cut);
        threads.shutdownNow();
    }

    private void accept() {
        while (!entrance.isClosed()) {
            try {
                Socket phone = entrance.accept();
                threads.execute(() -> connect(phone));
            } catch (IOException | RejectedExecutionException closed) {
                return;
            }
        }
    }

    private void connect(Socket phone) {
        try {
            Socket gateway = new Socket(InetAddress.getLoopbackAddress(), gatewayPort);
            sockets.addAll(List.of(phone, gateway));
            threads.execute(() -> carry(gateway, phone));
            carry(phone, gateway);
        } catch (IOException | RejectedExecutionException down) {
            cut(phone);
        }
    }

    /** A browser sends one request at a time, so on loopback each request line begins a read. */
    private void carry(Socket from, Socket to) {
        byte[] buffer = new byte[1 << 16];
        try {
            to.setTcpNoDelay(true);
            InputStream in = from.getInputStream();
            for (int length = in.read(buffer); length > 0; length = in.read(buffer)) {
                Matcher request = REQUEST_LINE.matcher(new String(buffer, 0, length, StandardCharsets.ISO_8859_1));
                if (request.find()) {
                    if (lost.test(request.group(1))) {
                        return;
                    }
                    requests.add(request.group(1));
                }
                bytes.addAndGet(length);
                to.getOutputStream().write(buffer, 0, length);
            }
        } catch (IOException ended) {
            // Either side may hang up at any time.
        } finally {
            cut(from);
            cut(to);
        }
    }

    private void cut(Socket socket) {
        sockets.remove(socket);
        try {
            socket.close();
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }
}
