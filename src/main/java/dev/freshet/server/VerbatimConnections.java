package dev.freshet.server;

import com.google.common.base.CharMatcher;
import java.util.Locale;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.internal.HttpConnection;
import org.jspecify.annotations.Nullable;

/**
 * HTTP/1.1 connections that take any request target. What a URL means is the origin's business, but
 * Jetty refuses some ({@code /100%}, {@code /../a}) even at its most lenient. So it is shown a plain
 * stand-in for an unusual target, and {@link VisitorRequest} shows the real one again.
 */
final class VerbatimConnections extends HttpConnectionFactory {
    private static final char UNDECODABLE = (char) 0xFFFD;
    private static final CharMatcher PLAIN = CharMatcher.inRange('a', 'z')
            .or(CharMatcher.inRange('A', 'Z'))
            .or(CharMatcher.inRange('0', '9'))
            .or(CharMatcher.anyOf("/-_.~!=&,+:@"))
            .precomputed();

    VerbatimConnections(HttpConfiguration http) {
        super(http);
    }

    /** The target as it was sent, if Jetty was shown a stand-in. */
    static @Nullable String hiddenTarget(Request request) {
        return request.getConnectionMetaData().getConnection() instanceof Verbatim connection
                ? connection.hidden
                : null;
    }

    /** How many requests its connection has read, this one included, since a thread last turned to it. */
    static int requestsInARow(Request request) {
        return request.getConnectionMetaData().getConnection() instanceof Verbatim connection ? connection.inARow : 1;
    }

    @Override
    public Connection newConnection(Connector connector, EndPoint endPoint) {
        var connection = new Verbatim(getHttpConfiguration(), connector, endPoint);
        connection.setTransferEncodingChunkMaxLength(getTransferEncodingChunkMaxLength());
        return configure(connection, connector, endPoint);
    }

    private static boolean needsStandIn(String target) {
        if (!target.startsWith("/")) {
            return false;
        }
        int query = target.indexOf('?');
        String path = query < 0 ? target : target.substring(0, query);
        if (path.startsWith(PublicPort.OWN_PATH)) {
            // Dot segments could lead out to the origin.
            return path.contains("/.") || path.toLowerCase(Locale.ROOT).contains("/%2e");
        }
        return !PLAIN.matchesAllOf(path) || path.contains("/.") || path.contains("//") || target.indexOf('#') >= 0;
    }

    private static final class Verbatim extends HttpConnection {
        /** A connection serves one request at a time. */
        private volatile @Nullable String hidden;

        private int inARow;

        Verbatim(HttpConfiguration http, Connector connector, EndPoint endPoint) {
            super(http, connector, endPoint);
        }

        @Override
        public void onFillable() {
            inARow = 0;
            super.onFillable();
        }

        @Override
        protected HttpStreamOverHTTP1 newHttpStream(String method, @Nullable String target, HttpVersion version) {
            inARow++;
            hidden = null;
            if (target != null && target.indexOf(UNDECODABLE) >= 0) {
                // The parser has lost the bytes, so two URLs would become one.
                throw new HttpException.RuntimeException(HttpStatus.BAD_REQUEST_400, "The URL is not UTF-8");
            }
            if (target == null || !needsStandIn(target)) {
                return super.newHttpStream(method, target, version);
            }
            hidden = target;
            return super.newHttpStream(
                    method, target.startsWith(PublicPort.OWN_PATH) ? PublicPort.OWN_PATH : "/", version);
        }
    }
}
