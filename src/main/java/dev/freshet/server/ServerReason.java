package dev.freshet.server;

import dev.freshet.core.Reason;

/** Why the public port answered with an error of its own. */
public enum ServerReason implements Reason {
    BAD_REQUEST("The request is not valid."),
    URL_TOO_LONG("The URL is too long."),
    HEADERS_TOO_LARGE("The request's headers are too large."),
    NOT_FOUND("Freshet has nothing at this address."),
    UNAVAILABLE("Freshet cannot answer now."),
    INTERNAL_ERROR("Freshet failed; its log says why.");

    private final String explanation;

    ServerReason(String explanation) {
        this.explanation = explanation;
    }

    @Override
    public String explanation() {
        return explanation;
    }

    static ServerReason of(int status) {
        return switch (status) {
            case 404 -> NOT_FOUND;
            case 414 -> URL_TOO_LONG;
            case 431 -> HEADERS_TOO_LARGE;
            case 500 -> INTERNAL_ERROR;
            case 503 -> UNAVAILABLE;
            default -> BAD_REQUEST;
        };
    }
}
