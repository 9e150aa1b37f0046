package dev.freshet.http;

/** The forms in which a body is stored. */
public enum ContentCoding {
    IDENTITY("identity"),
    GZIP("gzip"),
    BROTLI("br");

    private final String token;

    ContentCoding(String token) {
        this.token = token;
    }

    /** Its name in {@code Accept-Encoding} and {@code Content-Encoding}. */
    public String token() {
        return token;
    }
}
