package dev.freshet.admin.api;

import java.util.Map;

/** A call that cannot be answered, with a sentence for whoever made it. */
public final class ApiException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;

    public ApiException(int status, String message) {
        super(message);
        this.status = status;
    }

    public static ApiException badRequest(String message) {
        return new ApiException(400, message);
    }

    public Reply reply() {
        return Reply.json(status, Map.of("error", String.valueOf(getMessage())));
    }
}
