package dev.freshet.admin;

import dev.freshet.admin.api.ApiException;
import dev.freshet.admin.api.Reply;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Between the servlet API and the {@link Api}. */
final class Servlets {
    private static final int MAX_BODY = 128 * 1_024;

    private Servlets() {}

    static Map<String, String> query(HttpServletRequest request) {
        Map<String, String> parameters = new HashMap<>();
        request.getParameterMap().forEach((name, values) -> parameters.put(name, values[0]));
        return parameters;
    }

    /** Only JSON is taken, which no form on another site can send. */
    static @Nullable ApiException unlessJson(HttpServletRequest request) {
        return Objects.toString(request.getContentType(), "")
                        .toLowerCase(Locale.ROOT)
                        .startsWith("application/json")
                ? null
                : new ApiException(415, "Send a JSON object, with Content-Type: application/json.");
    }

    static Map<String, String> body(HttpServletRequest request) throws IOException {
        ApiException notJson = unlessJson(request);
        if (notJson != null) {
            throw notJson;
        }
        byte[] bytes = request.getInputStream().readNBytes(MAX_BODY + 1);
        if (bytes.length > MAX_BODY) {
            throw new ApiException(413, "The body is larger than " + MAX_BODY / 1_024 + " KB.");
        }
        try {
            JsonNode object = JsonMapper.shared().readTree(bytes);
            if (!object.isObject() || !object.valueStream().allMatch(JsonNode::isValueNode)) {
                throw ApiException.badRequest("The body must be a flat object, such as {\"url\": \"/product/1\"}.");
            }
            Map<String, String> members = new HashMap<>();
            object.forEachEntry((name, value) -> members.put(name, value.isNull() ? "" : value.asString()));
            return members;
        } catch (JacksonException e) {
            throw ApiException.badRequest("The body is not JSON.");
        }
    }

    static void send(Reply reply, HttpServletResponse response) throws IOException {
        reply.headers().forEach(response::setHeader);
        response.setStatus(reply.status());
        response.setContentType(reply.contentType());
        response.setContentLength(reply.body().length);
        response.getOutputStream().write(reply.body());
    }
}
