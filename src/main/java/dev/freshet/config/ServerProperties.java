package dev.freshet.config;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * How Freshet listens.
 *
 * @param address The address of the public port. Unset, it listens on every interface.
 * @param adminAddress The address of the admin port.
 * @param trustedProxies The addresses or networks, such as 10.0.0.0/8, of the load balancers and edges whose
 *     forwarding headers are believed.
 * @param forwardingHeaders The headers in which the trusted proxies describe the visitor.
 * @param idleTimeout How long a visitor's connection may make no progress.
 * @param shutdownTimeout How long requests in flight get to finish at a stop.
 * @param maxHeaderSize The most that a request's URL and headers may take together.
 * @param maxThreads The most threads that serve the public port.
 */
@ConfigurationProperties("freshet.server")
public record ServerProperties(
        @Nullable String address,
        @DefaultValue("127.0.0.1") String adminAddress,
        @DefaultValue List<String> trustedProxies,
        @DefaultValue("x-forwarded") ForwardingHeaders forwardingHeaders,
        @DefaultValue("60s") Duration idleTimeout,
        @DefaultValue("10s") Duration shutdownTimeout,
        @DefaultValue("64KB") DataSize maxHeaderSize,
        @DefaultValue("1024") int maxThreads) {

    public enum ForwardingHeaders {
        /** {@code X-Forwarded-For}, {@code X-Forwarded-Proto} and {@code X-Forwarded-Host}. */
        X_FORWARDED,
        /** {@code Forwarded}, of RFC 7239. */
        FORWARDED
    }

    public ServerProperties {
        Ranges.positive("idle-timeout", idleTimeout);
        Ranges.positive("shutdown-timeout", shutdownTimeout);
        Ranges.headerSize("max-header-size", maxHeaderSize);
        Ranges.between("max-threads", maxThreads, 16, 65_536);
    }
}
