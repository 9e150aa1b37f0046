package dev.freshet.server;

import dev.freshet.config.TlsProperties;
import dev.freshet.core.SetupException;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.pem.PemContent;
import org.springframework.boot.ssl.pem.PemSslStore;
import org.springframework.boot.ssl.pem.PemSslStoreBundle;

/** Reads the public port's certificate and key from PEM files. */
final class Certificates {
    private Certificates() {}

    static SSLContext serverContext(TlsProperties tls) {
        Path chainFile = Objects.requireNonNull(tls.certificate());
        Path keyFile = Objects.requireNonNullElse(tls.privateKey(), chainFile);
        List<X509Certificate> chain = chain(chainFile);
        PrivateKey key = key(keyFile, tls.privateKeyPassword());
        if (!belongTogether(key, chain.get(0))) {
            throw new SetupException("The key in " + keyFile + " is not that of the first certificate in " + chainFile
                    + "; set freshet.tls.private-key to the key that was issued with it.");
        }
        return SslBundle.of(new PemSslStoreBundle(PemSslStore.of(chain, key), null))
                .createSslContext();
    }

    private static List<X509Certificate> chain(Path file) {
        try {
            return PemContent.load(file).getCertificates();
        } catch (IOException | IllegalStateException e) {
            throw new SetupException(
                    "No certificate can be read from " + file + "; set freshet.tls.certificate to a readable PEM file.",
                    e);
        }
    }

    private static PrivateKey key(Path file, @Nullable String password) {
        try {
            PrivateKey key = PemContent.load(file).getPrivateKey(password);
            if (key == null) {
                throw new IOException("no key");
            }
            return key;
        } catch (IOException | IllegalStateException | IllegalArgumentException e) {
            throw new SetupException(
                    "No private key can be read from " + file + "; set freshet.tls.private-key to a readable PEM file,"
                            + " and freshet.tls.private-key-password if it is encrypted.",
                    e);
        }
    }

    /** Otherwise a mix-up would show only as every visitor's handshake failing. */
    private static boolean belongTogether(PrivateKey key, X509Certificate certificate) {
        String algorithm = switch (key.getAlgorithm()) {
            case "RSA", "RSASSA-PSS" -> "SHA256withRSA";
            case "EC" -> "SHA256withECDSA";
            default -> key.getAlgorithm();
        };
        try {
            Signature signature = Signature.getInstance(algorithm);
            signature.initSign(key);
            signature.update((byte) 0);
            byte[] signed = signature.sign();
            Signature check = Signature.getInstance(algorithm);
            check.initVerify(certificate.getPublicKey());
            check.update((byte) 0);
            return check.verify(signed);
        } catch (GeneralSecurityException mismatched) {
            return false;
        }
    }
}
