package dev.freshet.config;

import dev.freshet.core.SetupException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The tap, through which the site reaches its database.
 *
 * @param address The address that the tap listens on. PostgreSQL sees every connection as coming from the tap.
 * @param certificate A PEM certificate chain. With one, the tap accepts TLS from the site.
 * @param privateKey The certificate's key, as unencrypted PKCS#8 PEM.
 * @param requireTls Whether the tap refuses connections without TLS.
 * @param databaseTls How the tap uses TLS towards the database, as libpq's sslmode.
 * @param databaseRootCertificate PEM certificates to verify the database's against, in place of Java's own.
 * @param maxStatementSize A longer statement or set of parameters is relayed unread, and its page is not cached.
 * @param maxConnections Further connections are refused.
 * @param connectTimeout How long a connection may take to reach the database.
 */
@ConfigurationProperties("freshet.tap")
public record TapProperties(
        @DefaultValue("127.0.0.1") String address,
        @Nullable Path certificate,
        @Nullable Path privateKey,
        @DefaultValue("false") boolean requireTls,
        @DefaultValue("prefer") TlsMode databaseTls,
        @Nullable Path databaseRootCertificate,
        @DefaultValue("1MB") DataSize maxStatementSize,
        @DefaultValue("10000") int maxConnections,
        @DefaultValue("10s") Duration connectTimeout) {

    public static final TapProperties DEFAULTS = new TapProperties(
            "127.0.0.1",
            null,
            null,
            false,
            TlsMode.PREFER,
            null,
            DataSize.ofMegabytes(1),
            10_000,
            Duration.ofSeconds(10));

    public enum TlsMode {
        DISABLE,
        PREFER,
        REQUIRE,
        VERIFY_CA,
        VERIFY_FULL
    }

    public TapProperties {
        if ((certificate == null) != (privateKey == null) || (requireTls && certificate == null)) {
            throw new SetupException("TLS on the tap needs both freshet.tap.certificate and freshet.tap.private-key.");
        }
        if (maxStatementSize.toKilobytes() < 1 || maxStatementSize.toMegabytes() > 8) {
            throw new SetupException("Set freshet.tap.max-statement-size between 1KB and 8MB.");
        }
        if (maxConnections < 1) {
            throw new SetupException("Set freshet.tap.max-connections to 1 or more.");
        }
        if (connectTimeout.toMillis() < 1 || connectTimeout.toHours() > 0) {
            throw new SetupException("Set freshet.tap.connect-timeout between 1ms and 59m.");
        }
    }
}
