package dev.freshet.proxy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import org.eclipse.jetty.client.Request;
import org.eclipse.jetty.client.transport.HttpClientTransportOverHTTP;
import org.eclipse.jetty.client.transport.HttpExchange;
import org.eclipse.jetty.client.transport.internal.HttpChannelOverHTTP;
import org.eclipse.jetty.client.transport.internal.HttpConnectionOverHTTP;
import org.eclipse.jetty.client.transport.internal.HttpSenderOverHTTP;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpGenerator;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.http.MetaData;
import org.eclipse.jetty.io.ClientConnector;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;

/**
 * HTTP/1.1 with a request target that is sent as given. Jetty's own sender parses the target, and
 * refuses some that sites accept, such as {@code /100%}.
 */
final class VerbatimTransport extends HttpClientTransportOverHTTP {
    /** The attribute of a client request that holds its method, a space and its target. */
    static final String METHOD_AND_TARGET = VerbatimTransport.class.getName();

    private static final HttpURI ROOT = HttpURI.from("/");
    private static final int FRAMING_BYTES = 256;

    VerbatimTransport(ClientConnector connector) {
        super(connector);
        setHeaderCacheCaseSensitive(true);
    }

    @Override
    public Connection newConnection(EndPoint endPoint, Map<String, Object> context) {
        Connection connection = new HttpConnectionOverHTTP(endPoint, context) {
            @Override
            protected HttpChannelOverHTTP newHttpChannel() {
                return new HttpChannelOverHTTP(this) {
                    @Override
                    protected HttpSenderOverHTTP newHttpSender() {
                        return new Sender(this);
                    }
                };
            }
        };
        return customize(connection, context);
    }

    private static final class Sender extends HttpSenderOverHTTP {
        Sender(HttpChannelOverHTTP channel) {
            super(channel);
        }

        @Override
        protected void sendHeaders(HttpExchange exchange, ByteBuffer content, boolean last, Callback callback) {
            try {
                Request request = exchange.getRequest();
                String start =
                        (String) Objects.requireNonNull(request.getAttributes().get(METHOD_AND_TARGET));
                ByteBuffer rest = afterTarget(request, last && BufferUtil.isEmpty(content));
                Callback then = Callback.from(
                        callback.getInvocationType(),
                        () -> sendContent(exchange, content, last, callback),
                        callback::failed);
                getHttpChannel()
                        .getHttpConnection()
                        .getEndPoint()
                        .write(then, BufferUtil.toBuffer(start, StandardCharsets.UTF_8), rest);
            } catch (IOException | RuntimeException e) {
                callback.failed(e);
            }
        }

        /** Has Jetty write the head of a request for "/", and skips that far. */
        private ByteBuffer afterTarget(Request request, boolean bodiless) throws IOException {
            int size = FRAMING_BYTES + request.getMethod().length();
            for (HttpField field : request.getHeaders()) {
                size += field.getName().length() + field.getValue().length() + ": \r\n".length();
            }
            ByteBuffer head = BufferUtil.allocate(size);
            long length = request.getBody() == null ? -1 : request.getBody().getLength();
            var info =
                    new MetaData.Request(request.getMethod(), ROOT, request.getVersion(), request.getHeaders(), length);
            HttpGenerator.Result result = getHttpGenerator().generateRequest(info, head, null, null, bodiless);
            if (result != HttpGenerator.Result.FLUSH) {
                throw new IOException("The request's head could not be written: " + result);
            }
            return head.position(request.getMethod().length() + " /".length());
        }
    }
}
