package dev.freshet.server;

import com.google.common.base.Throwables;
import dev.freshet.core.Reason;
import dev.freshet.proxy.ProxyException;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** Jetty's own errors on the public port: one plain line that repeats nothing of the request, with a reason. */
final class ErrorPage extends ErrorHandler {
    @Override
    public boolean handle(Request request, Response response, Callback callback) {
        ProxyException failure = proxyFailure(request);
        int status = failure == null ? response.getStatus() : failure.reason().status();
        Reason reason = failure == null ? ServerReason.of(status) : failure.reason();
        HttpFields.Mutable headers = response.getHeaders();
        if (request.getAttribute(ERROR_EXCEPTION) != null) {
            // They belong to the answer that broke off.
            headers.clear();
        }
        if (failure != null) {
            headers.put("Proxy-Status", failure.reason().proxyStatus());
        }
        response.setStatus(status);
        headers.put(
                "Cache-Status", "freshet; fwd=" + (failure == null ? "bypass" : "miss") + "; detail=" + reason.code());
        headers.put(HttpHeader.CACHE_CONTROL, "no-store");
        headers.put(HttpHeader.CONTENT_TYPE, "text/plain;charset=utf-8");
        if (HttpStatus.hasNoBody(status)) {
            callback.succeeded();
        } else {
            Content.Sink.write(response, true, reason.explanation() + "\n", callback);
        }
        return true;
    }

    private static @Nullable ProxyException proxyFailure(Request request) {
        if (request.getAttribute(ERROR_EXCEPTION) instanceof Throwable thrown) {
            for (Throwable cause : Throwables.getCausalChain(thrown)) {
                if (cause instanceof ProxyException failure) {
                    return failure;
                }
            }
        }
        return null;
    }
}
