package dev.freshet.config;

import java.net.URI;
import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The setting behind an edge's {@code --peer}.
 *
 * @param peer For an edge: the public addresses of up to 32 other edges, from which it may borrow pages.
 */
@ConfigurationProperties("freshet")
public record PeerProperties(@DefaultValue List<URI> peer) {
    private static final int MAX_PEERS = 32;

    public PeerProperties {
        if (peer.size() > MAX_PEERS) {
            throw new IllegalArgumentException(
                    "peer can name at most " + MAX_PEERS + " edges; searches reach the others through them");
        }
    }
}
