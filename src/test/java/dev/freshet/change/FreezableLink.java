package dev.freshet.change;

import dev.freshet.core.Threads;
import dev.freshet.database.Database;
import dev.freshet.testing.TestDatabase;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A loopback relay to a test's database, whose connections can go silent without closing. */
final class FreezableLink implements Database, AutoCloseable {
    private final TestDatabase database;
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("link"));
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final Set<Socket> frozen = ConcurrentHashMap.newKeySet();
    private volatile List<Socket> replication = List.of();

    FreezableLink(TestDatabase database) throws IOException {
        this.database = database;
        threads.execute(this::accept);
    }

    /** From now on the replication stream's bytes, and its closing, reach neither side. */
    void freezeReplication() {
        frozen.addAll(replication);
    }

    @Override
    public String jdbcUrl() {
        return "jdbc:postgresql://127.0.0.1:" + listener.getLocalPort() + "/" + database.name();
    }

    @Override
    public Properties properties() {
        return database.properties();
    }

    private void accept() {
        try {
            while (!listener.isClosed()) {
                Socket client = listener.accept();
                Socket server = new Socket(database.host(), database.port());
                sockets.addAll(List.of(client, server));
                threads.execute(() -> relay(client, server));
                threads.execute(() -> relay(server, client));
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    private void relay(Socket from, Socket to) {
        byte[] bytes = new byte[8192];
        try {
            to.setTcpNoDelay(true);
            for (int count; (count = from.getInputStream().read(bytes)) >= 0; ) {
                if (new String(bytes, 0, count, StandardCharsets.ISO_8859_1).contains("START_REPLICATION")) {
                    replication = List.of(from, to);
                }
                if (!frozen.contains(from)) {
                    to.getOutputStream().write(bytes, 0, count);
                }
            }
            if (!frozen.contains(from)) {
                to.close();
            }
        } catch (IOException closed) {
            // One side has gone.
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
        threads.shutdownNow();
    }
}
