package dev.freshet.proxy;

import java.io.IOException;
import org.eclipse.jetty.http.HttpException;
import org.jspecify.annotations.Nullable;

/** An exchange with the origin that failed. Jetty answers one with its status, and logs no stack trace. */
public final class ProxyException extends IOException implements HttpException {
    private static final long serialVersionUID = 1L;

    private final ProxyReason reason;

    ProxyException(ProxyReason reason, @Nullable Throwable cause) {
        super(reason.explanation(), cause);
        this.reason = reason;
    }

    public ProxyReason reason() {
        return reason;
    }

    @Override
    public int getCode() {
        return reason.status();
    }

    @Override
    public String getReason() {
        return reason.explanation();
    }
}
