package dev.freshet.config;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * TLS on the public port.
 *
 * @param certificate A PEM file with the certificate and its chain. When set, the public port speaks TLS only.
 * @param privateKey A PEM file with the certificate's key. Unset, the key is read from the certificate's file.
 * @param privateKeyPassword The password of an encrypted key.
 */
@ConfigurationProperties("freshet.tls")
public record TlsProperties(
        @Nullable Path certificate,
        @Nullable Path privateKey,
        @Nullable String privateKeyPassword) {

    public TlsProperties {
        if (certificate == null && privateKey != null) {
            throw new IllegalArgumentException("private-key needs a certificate beside it");
        }
    }

    /** Leaves out the password. */
    @Override
    public String toString() {
        return "TlsProperties[certificate=" + certificate + "]";
    }
}
