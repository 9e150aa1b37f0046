package dev.freshet.peer;

import com.google.common.primitives.Ints;
import dev.freshet.config.HttpProperties;
import dev.freshet.config.MeshProperties;
import dev.freshet.config.ProxyProperties;
import dev.freshet.core.SetupException;
import dev.freshet.core.Ticker;
import dev.freshet.mesh.Paths;
import dev.freshet.mesh.Seals;
import dev.freshet.mesh.Searches;
import dev.freshet.proxy.Errands;
import dev.freshet.proxy.OriginProxy;
import dev.freshet.store.PageStore;
import java.net.URI;
import java.security.SecureRandom;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One edge's part in a mesh, put together. */
final class Mesh implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(Mesh.class);
    private static final int ADVISED_SECRET_LENGTH = 16;

    final Borrower borrower;
    final MeshServlet servlet;
    final Neighbours neighbours;

    /** Its own, so that no peer can hold up the polls for reports. */
    private final Errands errands;

    Mesh(
            List<URI> addresses,
            MeshProperties settings,
            HttpProperties http,
            ProxyProperties proxy,
            PageStore store,
            MeshMeters meters,
            Ticker ticker) {
        addresses.forEach(Mesh::check);
        Seals seals = new Seals(secretIn(settings), new SecureRandom());
        errands = new Errands(proxy);
        List<Peer> peers = addresses.stream()
                .distinct()
                .map(address -> new Peer(address, errands, seals, settings, meters, ticker))
                .toList();
        meters.watch(peers);
        Shelf shelf = new Shelf(store);
        Paths<Peer> paths = new Paths<>();
        Searches searches =
                new Searches(edition -> shelf.find(edition).isPresent(), settings.rate(), ticker, new SecureRandom());
        int maxBuffered = Ints.saturatedCast(http.maxBuffered().toBytes());
        neighbours = new Neighbours(peers, seals, paths, (int) http.maxBody().toBytes(), maxBuffered);
        borrower = new Borrower(shelf, searches, paths, neighbours, meters, settings, ticker);
        servlet = new MeshServlet(
                seals,
                new Lender(shelf, searches, paths, neighbours, meters, settings.maxWait(), ticker),
                meters,
                maxBuffered);
    }

    private static String secretIn(MeshProperties settings) {
        String secret = settings.secret();
        if (secret == null) {
            throw new SetupException(
                    "--peer needs --mesh-secret, the same on every peer; openssl rand -hex 32 makes one.");
        }
        if (secret.length() < ADVISED_SECRET_LENGTH) {
            log.warn("The mesh's secret is short enough to be guessed; openssl rand -hex 32 makes a better one.");
        }
        return secret;
    }

    private static void check(URI address) {
        try {
            OriginProxy.checked(address);
        } catch (SetupException e) {
            throw new SetupException(
                    "--peer must be a scheme, a host and a port only, such as http://10.0.0.2:8080.", e);
        }
    }

    @Override
    public void close() {
        errands.close();
    }
}
