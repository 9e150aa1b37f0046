package dev.freshet.edge;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;

/** How reports get from an upstream into the {@link Replica}. */
interface Channel {
    /** Asks once, and applies the answer. */
    void poll(URI node, Duration patience) throws IOException;

    /** Applies what the upstream sends unasked, until that ends. */
    void listen(Runnable afterEach) throws IOException;
}
