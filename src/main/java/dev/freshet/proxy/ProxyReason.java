package dev.freshet.proxy;

import com.google.common.base.Throwables;
import dev.freshet.core.Reason;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;
import org.eclipse.jetty.client.HttpResponseException;

/** Why a request got no answer from the origin. */
public enum ProxyReason implements Reason {
    ORIGIN_UNREACHABLE(502, "connection_refused", "The origin could not be reached."),
    ORIGIN_TLS(502, "tls_protocol_error", "No trusted TLS connection to the origin could be made."),
    ORIGIN_CLOSED(502, "connection_terminated", "The origin closed the connection without an answer."),
    ORIGIN_INVALID(
            502, "http_protocol_error", "The origin's answer was not valid HTTP, or its headers were too large."),
    ORIGIN_CUT_SHORT(502, "http_response_incomplete", "The origin's answer broke off."),
    ORIGIN_TIMEOUT(504, "http_response_timeout", "The origin did not answer in time."),
    ORIGIN_BUSY(503, "connection_limit_reached", "Too many requests or streams are open at the origin."),
    REQUEST_CUT_SHORT(400, "http_request_error", "The request's body broke off."),
    TUNNEL_REFUSED(405, "http_request_denied", "CONNECT is not relayed.");

    private final int status;
    private final String proxyError;
    private final String explanation;

    ProxyReason(int status, String proxyError, String explanation) {
        this.status = status;
        this.proxyError = proxyError;
        this.explanation = explanation;
    }

    public int status() {
        return status;
    }

    /** The value of an RFC 9209 {@code Proxy-Status} header. */
    public String proxyStatus() {
        return "freshet; error=" + proxyError + "; details=\"" + code() + "\"";
    }

    @Override
    public String explanation() {
        return explanation;
    }

    static ProxyReason of(Throwable failure) {
        for (Throwable cause : Throwables.getCausalChain(failure)) {
            if (cause instanceof TimeoutException || cause instanceof SocketTimeoutException) {
                return ORIGIN_TIMEOUT;
            } else if (cause instanceof ConnectException
                    || cause instanceof UnknownHostException
                    || cause instanceof NoRouteToHostException) {
                return ORIGIN_UNREACHABLE;
            } else if (cause instanceof SSLException) {
                return ORIGIN_TLS;
            } else if (cause instanceof HttpResponseException) {
                return ORIGIN_INVALID;
            } else if (cause instanceof RejectedExecutionException) {
                return ORIGIN_BUSY;
            }
        }
        return ORIGIN_CLOSED;
    }
}
