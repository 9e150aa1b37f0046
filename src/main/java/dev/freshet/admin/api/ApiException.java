package dev.freshet.admin.api;

import java.util.Map;

/** A call that cannot be answered, with a sentence for whoever made it. */
public final class ApiException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;
    private final transient Map<String, String> headers;

    public ApiException(int status, String message) {
        this(status, message, Map.of());
    }

    ApiException(int status, String message, Map<String, String> headers) {
        super(message);
        this.status = status;
        this.headers = headers;
    }

    public static ApiException badRequest(String message) {
        return new ApiException(400, message);
    }

    public Reply reply() {
        return Reply.json(status, Map.of("error", String.valueOf(getMessage()))).with(headers);
    }
}
