package dev.freshet.config;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * How Freshet reaches the origin, or an edge its upstream.
 *
 * @param connectTimeout How long opening a connection may take.
 * @param readTimeout How long the origin may stay silent before or during a response.
 * @param streamTimeout How long a WebSocket or an event stream may stay silent.
 * @param maxRequests The most requests at the origin at once; more get 503. Keep it under freshet.server.max-threads,
 *     so that a stalled origin leaves threads for hits.
 * @param maxStreams The most WebSockets and event streams open at once; more get 503.
 * @param maxHeaderSize The most that the headers of a response may take.
 * @param trustedCertificates A PEM file with the authorities that an https origin must be certified by. Unset, the
 *     JDK's are used.
 */
@ConfigurationProperties("freshet.proxy")
public record ProxyProperties(
        @DefaultValue("5s") Duration connectTimeout,
        @DefaultValue("60s") Duration readTimeout,
        @DefaultValue("1h") Duration streamTimeout,
        @DefaultValue("768") int maxRequests,
        @DefaultValue("10000") int maxStreams,
        @DefaultValue("64KB") DataSize maxHeaderSize,
        @Nullable Path trustedCertificates) {

    public ProxyProperties {
        Ranges.positive("connect-timeout", connectTimeout);
        Ranges.positive("read-timeout", readTimeout);
        Ranges.positive("stream-timeout", streamTimeout);
        Ranges.between("max-requests", maxRequests, 1, 65_536);
        Ranges.between("max-streams", maxStreams, 0, 1_000_000);
        Ranges.headerSize("max-header-size", maxHeaderSize);
    }
}
