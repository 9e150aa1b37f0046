package dev.freshet.web;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;

/** Connects this process to its own public port. The JDK's HTTP clients cannot, since they forbid a {@code Host} header. */
public final class OwnSocket {
    private OwnSocket() {}

    /** Connecting and each read wait no longer than {@code patience}. */
    public static Socket open(URI own, Duration patience) throws IOException, GeneralSecurityException {
        Socket socket = own.getScheme().equals("https") ? tlsSocket() : new Socket();
        try {
            socket.setSoTimeout((int) patience.toMillis());
            socket.connect(new InetSocketAddress(own.getHost(), own.getPort()), (int) patience.toMillis());
            return socket;
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    private static Socket tlsSocket() throws IOException, GeneralSecurityException {
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(null, new TrustManager[] {new OwnCertificate()}, null);
        return tls.getSocketFactory().createSocket();
    }

    /** The peer is this very process, whose certificate names the site and not this address. */
    private static final class OwnCertificate implements X509TrustManager {
        @Override
        public void checkClientTrusted(X509Certificate[] chain, String type) {}

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String type) {}

        @Override
        public X509Certificate[] getAcceptedIssuers() {
            return new X509Certificate[0];
        }
    }
}
