package dev.freshet.proxy;

import com.google.common.collect.MapMaker;
import dev.freshet.config.ProxyProperties;
import dev.freshet.core.SetupException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Collections;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.client.Connection;
import org.eclipse.jetty.client.ContinueProtocolHandler;
import org.eclipse.jetty.client.EarlyHintsProtocolHandler;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.client.ProcessingProtocolHandler;
import org.eclipse.jetty.client.ProtocolHandlers;
import org.eclipse.jetty.client.Request;
import org.eclipse.jetty.client.UpgradeProtocolHandler;
import org.eclipse.jetty.http.HttpCookieStore;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.ClientConnector;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.eclipse.jetty.util.thread.ScheduledExecutorScheduler;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.pem.PemContent;

/** Jetty's client with everything that a browser would do turned off: redirects, cookies, decoding, logins. */
final class OriginClient implements AutoCloseable {
    /** Under the 5 s after which Apache and Node hang up: a POST that meets such a close cannot be retried. */
    private static final Duration POOLED_FOR = Duration.ofSeconds(4);

    private static final int READ_BUFFER_BYTES = 32 * 1024;

    private final HttpClient client;
    private final ProxyProperties properties;
    private final Set<Connection> used =
            Collections.newSetFromMap(new MapMaker().weakKeys().makeMap());

    OriginClient(ProxyProperties properties) {
        this.properties = properties;
        var threads = new QueuedThreadPool(64, 2);
        threads.setName("freshet-origin");
        threads.setDaemon(true);
        var connector = new ClientConnector();
        connector.setSelectors(Math.max(1, Runtime.getRuntime().availableProcessors() / 4));
        connector.setExecutor(threads);
        connector.setScheduler(new ScheduledExecutorScheduler("freshet-origin-timer", true));
        connector.setSslContextFactory(trust(properties.trustedCertificates()));

        client = new HttpClient(new VerbatimTransport(connector));
        client.setConnectTimeout(properties.connectTimeout().toMillis());
        client.setAddressResolutionTimeout(properties.connectTimeout().toMillis());
        client.setIdleTimeout(POOLED_FOR.toMillis());
        client.setMaxConnectionsPerDestination(properties.maxRequests() + properties.maxStreams());
        client.setMaxRequestsQueuedPerDestination(properties.maxRequests() + 1);
        client.setResponseBufferSize(READ_BUFFER_BYTES);
        client.setMaxResponseHeadersSize((int) properties.maxHeaderSize().toBytes());
        client.setFollowRedirects(false);
        client.setUserAgentField(null);
        client.setDefaultRequestContentType(null);
        client.setHttpCookieStore(new HttpCookieStore.Empty());
        LifeCycle.start(client);

        // Starting installs the defaults, so they can only be removed now.
        client.getContentDecoderFactories().clear();
        ProtocolHandlers handlers = client.getProtocolHandlers();
        handlers.clear();
        handlers.put(new ContinueProtocolHandler());
        handlers.put(new UpgradeProtocolHandler());
        handlers.put(new ProcessingProtocolHandler() {
            @Override
            protected void onProcessing(Request request, HttpFields headers) {
                Exchange.of(request).onInterim(HttpStatus.PROCESSING_102, headers);
            }
        });
        handlers.put(new EarlyHintsProtocolHandler() {
            @Override
            protected void onEarlyHints(Request request, HttpFields headers) {
                Exchange.of(request).onInterim(HttpStatus.EARLY_HINTS_103, headers);
            }
        });
    }

    Request newRequest(URI origin) {
        return client.newRequest(origin).idleTimeout(properties.readTimeout().toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Notes that a connection carries a request, and says whether it carried one before. */
    boolean reuses(Connection connection) {
        return !used.add(connection);
    }

    @Override
    public void close() {
        LifeCycle.stop(client);
    }

    static SslContextFactory.Client trust(@Nullable Path pem) {
        var tls = new SslContextFactory.Client();
        if (pem != null) {
            try {
                KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
                store.load(null, null);
                for (X509Certificate certificate : PemContent.load(pem).getCertificates()) {
                    store.setCertificateEntry("authority-" + store.size(), certificate);
                }
                tls.setTrustStore(store);
            } catch (IOException | GeneralSecurityException | IllegalStateException e) {
                throw new SetupException(
                        "No certificate can be read from " + pem
                                + "; set freshet.proxy.trusted-certificates to a readable PEM file.",
                        e);
            }
        }
        return tls;
    }
}
