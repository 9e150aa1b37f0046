package dev.freshet.proxy;

import com.google.common.base.Throwables;
import dev.freshet.config.ProxyProperties;
import dev.freshet.core.Headers;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.client.CompletableResponseListener;
import org.eclipse.jetty.client.ContentResponse;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.client.Request;
import org.eclipse.jetty.client.WWWAuthenticationProtocolHandler;
import org.eclipse.jetty.client.transport.HttpClientTransportOverHTTP;
import org.eclipse.jetty.http.HttpCookieStore;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.eclipse.jetty.util.thread.ScheduledExecutorScheduler;

/** Sends the requests that a node makes on its own account, on connections that visitors cannot use up. */
public final class Errands implements AutoCloseable {
    /** Room for an answer that is only a sentence. */
    public static final int SHORT_BYTES = 16 * 1024;

    /** A whole response, in the coding that it came in. */
    @SuppressWarnings("ArrayRecordComponent") // never compared, and copying a body would be waste
    public record Reply(int status, Headers headers, byte[] body) {
        /** This reply, if it is a success. */
        public Reply orRefusal() throws IOException {
            if (status / 100 != 2) {
                String why = headers.first("Cache-Status");
                throw new IOException("it answered " + status + (why == null ? "" : " with " + why));
            }
            return this;
        }
    }

    private final HttpClient client = new HttpClient(new HttpClientTransportOverHTTP(1));

    public Errands(ProxyProperties properties) {
        var threads = new QueuedThreadPool(16, 2);
        threads.setName("freshet-errands");
        threads.setDaemon(true);
        client.setExecutor(threads);
        client.setScheduler(new ScheduledExecutorScheduler("freshet-errands-timer", true));
        client.setSslContextFactory(OriginClient.trust(properties.trustedCertificates()));
        client.setConnectTimeout(properties.connectTimeout().toMillis());
        client.setMaxResponseHeadersSize((int) properties.maxHeaderSize().toBytes());
        client.setFollowRedirects(false);
        client.setUserAgentField(null);
        client.setHttpCookieStore(new HttpCookieStore.Empty());
        LifeCycle.start(client);
        client.getContentDecoderFactories().clear();
        client.getProtocolHandlers().remove(WWWAuthenticationProtocolHandler.NAME);
    }

    /** A GET of a path and query at a node. */
    public Request request(URI node, String target) {
        return client.newRequest(node).path(target);
    }

    /** Waits for the whole response, which may hold no more than {@code maxBytes}. */
    public Reply send(Request request, Duration patience, int maxBytes) throws IOException {
        request.timeout(patience.toMillis(), TimeUnit.MILLISECONDS);
        try {
            ContentResponse response =
                    new CompletableResponseListener(request, maxBytes).send().get();
            List<Headers.Field> fields = response.getHeaders().stream()
                    .map(field -> new Headers.Field(field.getName(), field.getValue()))
                    .toList();
            return new Reply(response.getStatus(), new Headers(fields), response.getContent());
        } catch (ExecutionException e) {
            // Jetty's messages can describe a whole connection, so only the kind of failure is kept.
            throw new IOException(Throwables.getRootCause(e).getClass().getSimpleName());
        } catch (InterruptedException e) {
            var unused = request.abort(e);
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    @Override
    public void close() {
        LifeCycle.stop(client);
    }
}
