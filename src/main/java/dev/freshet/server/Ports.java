package dev.freshet.server;

import com.google.common.base.Throwables;
import dev.freshet.config.FreshetProperties;
import dev.freshet.config.ProxyProperties;
import dev.freshet.config.ServerProperties;
import dev.freshet.config.TlsProperties;
import dev.freshet.core.SetupException;
import java.io.IOException;
import java.net.URI;
import org.eclipse.jetty.alpn.server.ALPNServerConnectionFactory;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.MetaData;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.http2.HTTP2Cipher;
import org.eclipse.jetty.http2.server.HTTP2CServerConnectionFactory;
import org.eclipse.jetty.http2.server.HTTP2ServerConnectionFactory;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.ConnectionFactory;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/**
 * A node's two listening sockets. They are bound before anything else starts, so a port in use is
 * found at once and any bean may ask for the numbers. Each has its own threads, so health checks are
 * answered however busy the public port is.
 */
public final class Ports implements AutoCloseable {
    private static final int ADMIN_THREADS = 64;
    private static final int ACCEPT_QUEUE = 1024;
    /** Room for what Freshet adds to the origin's headers. */
    private static final int OWN_HEADER_BYTES = 4096;

    private final ServerConnector visitors;
    private final ServerConnector admin;
    private final int port;
    private final int adminPort;
    private final boolean secure;

    Ports(FreshetProperties freshet, ServerProperties server, TlsProperties tls, ProxyProperties proxy) {
        HttpConfiguration http = http(server);
        http.setUriCompliance(UriCompliance.UNSAFE);
        http.setHeaderCacheCaseSensitive(true);
        http.setMaxResponseHeaderSize((int) proxy.maxHeaderSize().toBytes() + OWN_HEADER_BYTES);
        secure = tls.certificate() != null;
        // Hits are answered on the selectors' own threads, so there is one for each core.
        int selectors = Math.max(1, Math.min(Runtime.getRuntime().availableProcessors(), server.maxThreads() / 8));
        visitors = connector("public", server.maxThreads(), selectors, secure ? encrypted(http, tls) : plain(http));
        visitors.setIdleTimeout(server.idleTimeout().toMillis());
        visitors.setShutdownIdleTimeout(server.idleTimeout().toMillis());
        admin = connector("admin", ADMIN_THREADS, 1, new HttpConnectionFactory(http(server)));

        port = bind(visitors, server.address(), freshet.port(), "--port", "freshet.server.address");
        try {
            adminPort = bind(
                    admin, server.adminAddress(), freshet.adminPort(), "--admin-port", "freshet.server.admin-address");
        } catch (SetupException e) {
            visitors.close();
            throw e;
        }
    }

    public int port() {
        return port;
    }

    public int adminPort() {
        return adminPort;
    }

    /** Where this machine reaches the public port. */
    public URI uri() {
        return uri(secure ? "https" : "http", visitors.getHost(), port);
    }

    /** Where this machine reaches the admin port. */
    public URI adminUri() {
        return uri("http", admin.getHost(), adminPort);
    }

    ServerConnector visitors() {
        return visitors;
    }

    ServerConnector admin() {
        return admin;
    }

    @Override
    public void close() {
        visitors.close();
        admin.close();
    }

    private static URI uri(String scheme, @Nullable String address, int port) {
        String host = address == null || address.equals("0.0.0.0") || address.equals("::") ? "127.0.0.1" : address;
        return URI.create(scheme + "://" + com.google.common.net.HostAndPort.fromParts(host, port));
    }

    private static HttpConfiguration http(ServerProperties server) {
        var http = new HttpConfiguration();
        http.setSendServerVersion(false);
        http.setRequestHeaderSize((int) server.maxHeaderSize().toBytes());
        return http;
    }

    private static ConnectionFactory[] plain(HttpConfiguration http) {
        var http2 = new HTTP2CServerConnectionFactory(http) {
            /** Only with prior knowledge: RFC 9113 retired {@code Upgrade: h2c}. */
            @Override
            public @Nullable Connection upgradeConnection(
                    Connector connector, EndPoint endPoint, MetaData.Request request, HttpFields.Mutable response) {
                return request.getMethod().equals("PRI")
                        ? super.upgradeConnection(connector, endPoint, request, response)
                        : null;
            }
        };
        return new ConnectionFactory[] {new VerbatimConnections(http), http2};
    }

    private static ConnectionFactory[] encrypted(HttpConfiguration http, TlsProperties properties) {
        // Which hosts there are is for the origin to say.
        http.addCustomizer(new SecureRequestCustomizer(false));
        var tls = new SslContextFactory.Server();
        tls.setSslContext(Certificates.serverContext(properties));
        tls.setCipherComparator(HTTP2Cipher.COMPARATOR);
        var http1 = new VerbatimConnections(http);
        var alpn = new ALPNServerConnectionFactory("h2", "http/1.1");
        alpn.setDefaultProtocol(http1.getProtocol());
        return new ConnectionFactory[] {
            new SslConnectionFactory(tls, alpn.getProtocol()), alpn, new HTTP2ServerConnectionFactory(http), http1
        };
    }

    private static ServerConnector connector(
            String name, int maxThreads, int selectors, ConnectionFactory... protocols) {
        var threads = new QueuedThreadPool(maxThreads, 4);
        threads.setName("freshet-" + name);
        threads.setStopTimeout(1000);
        var server = new Server(threads);
        var connector = new ServerConnector(server, 1, selectors, protocols);
        connector.setAcceptQueueSize(ACCEPT_QUEUE);
        server.addConnector(connector);
        return connector;
    }

    private static int bind(ServerConnector connector, @Nullable String address, int port, String flag, String key) {
        if (port < 0 || port > 65_535) {
            throw new SetupException("There is no port " + port + "; give " + flag + " a number from 0 to 65535.");
        }
        connector.setHost(address);
        connector.setPort(port);
        try {
            connector.open();
            return connector.getLocalPort();
        } catch (IOException e) {
            String why = String.valueOf(Throwables.getRootCause(e).getMessage());
            if (why.contains("in use")) {
                throw new SetupException(
                        "Port " + port + " is in use; stop what listens there, or choose another with " + flag + ".",
                        e);
            } else if (why.contains("denied")) {
                throw new SetupException(
                        "This user may not listen on port " + port + "; choose one above 1023 with " + flag + ".", e);
            }
            throw new SetupException(
                    "Freshet cannot listen on " + address + ", port " + port + "; set " + key
                            + " to an address of this machine.",
                    e);
        }
    }
}
