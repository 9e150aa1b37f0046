package dev.freshet.admin.api;

import tools.jackson.databind.json.JsonMapper;

/** An answer, ready to be sent. */
@SuppressWarnings("ArrayRecordComponent") // it is written out once, and never compared
public record Reply(int status, String contentType, byte[] body) {
    static Reply json(int status, Object value) {
        return new Reply(status, "application/json", JsonMapper.shared().writeValueAsBytes(value));
    }
}
