package dev.freshet.admin.api;

import java.util.Map;
import tools.jackson.databind.json.JsonMapper;

/** An answer, ready to be sent, with any headers that its status calls for. */
@SuppressWarnings("ArrayRecordComponent") // it is written out once, and never compared
public record Reply(int status, String contentType, byte[] body, Map<String, String> headers) {
    Reply(int status, String contentType, byte[] body) {
        this(status, contentType, body, Map.of());
    }

    Reply with(Map<String, String> headers) {
        return new Reply(status, contentType, body, headers);
    }

    static Reply json(int status, Object value) {
        return new Reply(status, "application/json", JsonMapper.shared().writeValueAsBytes(value));
    }
}
