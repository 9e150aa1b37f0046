package dev.freshet.capture.tap;

import dev.freshet.config.TapProperties;
import dev.freshet.config.TapProperties.TlsMode;
import dev.freshet.core.SetupException;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.nio.file.Path;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** TLS towards the site and towards the database. Each ends at the tap, which has to read what passes. */
final class TapTls {
    private final TapProperties properties;
    private final @Nullable SslContext forSite;
    private @Nullable SslContext forDatabase;

    TapTls(TapProperties properties) {
        this.properties = properties;
        Path certificate = properties.certificate();
        Path key = properties.privateKey();
        forSite = certificate == null || key == null ? null : server(certificate, key);
        forDatabase = properties.databaseRootCertificate() == null ? null : client(properties);
    }

    /** Null without a certificate. */
    @Nullable
    SslHandler towardsSite(ByteBufAllocator allocator) {
        return forSite == null ? null : forSite.newHandler(allocator);
    }

    /** The context is made on first use, since that is slow and a database on the same host seldom has TLS. */
    synchronized SslHandler towardsDatabase(ByteBufAllocator allocator, String host, int port) {
        if (forDatabase == null) {
            forDatabase = client(properties);
        }
        return forDatabase.newHandler(allocator, host, port);
    }

    private static SslContext server(Path certificate, Path key) {
        try {
            return SslContextBuilder.forServer(certificate.toFile(), key.toFile())
                    .applicationProtocolConfig(new ApplicationProtocolConfig(
                            ApplicationProtocolConfig.Protocol.ALPN,
                            ApplicationProtocolConfig.SelectorFailureBehavior.NO_ADVERTISE,
                            ApplicationProtocolConfig.SelectedListenerFailureBehavior.ACCEPT,
                            "postgresql"))
                    .build();
        } catch (SSLException | IllegalArgumentException e) {
            throw new SetupException(
                    "The tap cannot use " + certificate + " and " + key
                            + ": give a readable PEM certificate and its unencrypted PKCS#8 key.",
                    e);
        }
    }

    private static SslContext client(TapProperties properties) {
        TlsMode mode = properties.databaseTls();
        Path roots = properties.databaseRootCertificate();
        try {
            SslContextBuilder builder = SslContextBuilder.forClient()
                    .endpointIdentificationAlgorithm(mode == TlsMode.VERIFY_FULL ? "HTTPS" : null);
            if (roots != null) {
                builder.trustManager(roots.toFile());
            } else if (mode == TlsMode.PREFER || mode == TlsMode.REQUIRE) {
                // As in libpq, these two modes encrypt without verifying.
                builder.trustManager(InsecureTrustManagerFactory.INSTANCE);
            }
            return builder.build();
        } catch (SSLException | IllegalArgumentException e) {
            throw new SetupException(
                    "The tap cannot use " + roots
                            + ": set freshet.tap.database-root-certificate to a readable PEM file.",
                    e);
        }
    }
}
