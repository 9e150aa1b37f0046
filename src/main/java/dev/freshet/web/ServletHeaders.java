package dev.freshet.web;

import dev.freshet.core.Headers;
import dev.freshet.http.Fields;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Moves headers between the servlet API and {@link Headers}. */
final class ServletHeaders {
    private ServletHeaders() {}

    static Headers of(HttpServletRequest request) {
        if (request instanceof ListedHeaders listed) {
            return listed.listedHeaders();
        }
        List<Headers.Field> fields = new ArrayList<>();
        for (Enumeration<String> names = request.getHeaderNames(); names.hasMoreElements(); ) {
            String name = names.nextElement();
            if (!contains(fields, name)) {
                for (Enumeration<String> values = request.getHeaders(name); values.hasMoreElements(); ) {
                    fields.add(new Headers.Field(name, values.nextElement()));
                }
            }
        }
        return new Headers(fields);
    }

    static Headers of(HttpServletResponse response) {
        List<Headers.Field> fields = new ArrayList<>();
        for (String name : response.getHeaderNames()) {
            if (!contains(fields, name)) {
                response.getHeaders(name).forEach(value -> fields.add(new Headers.Field(name, value)));
            }
        }
        // Tomcat keeps the content type apart until it commits.
        String type = response.getContentType();
        if (type != null && !contains(fields, "Content-Type")) {
            fields.add(new Headers.Field("Content-Type", type));
        }
        return new Headers(fields);
    }

    /** Sets headers. Each replaces one of its name from a filter further out, unless it is of a kind that adds up. */
    static void write(Headers headers, HttpServletResponse response) {
        Set<String> adding = new HashSet<>(Set.of("vary", "set-cookie", "link"));
        for (Headers.Field field : headers.fields()) {
            if (adding.add(Fields.lowerName(field))) {
                response.setHeader(field.name(), field.value());
            } else {
                response.addHeader(field.name(), field.value());
            }
        }
    }

    /** Makes a response's headers {@code wanted}, touching only those that differ from {@code present}. */
    static void change(Headers present, Headers wanted, HttpServletResponse response) {
        Set<String> done = new HashSet<>();
        for (Headers.Field field : Fields.concat(wanted, present).fields()) {
            String name = field.name();
            List<String> values = wanted.all(name);
            if (done.add(Fields.lowerName(field)) && !values.equals(present.all(name))) {
                response.setHeader(name, values.isEmpty() ? null : values.get(0));
                values.stream().skip(1).forEach(value -> response.addHeader(name, value));
            }
        }
    }

    private static boolean contains(List<Headers.Field> fields, String name) {
        for (Headers.Field field : fields) {
            if (field.name().equalsIgnoreCase(name)) {
                return true;
            }
        }
        return false;
    }
}
