package dev.freshet.route;

import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;

/** A servlet that takes only the methods that it names. A plain one would answer TRACE with the request's cookies. */
@SuppressWarnings("serial") // A servlet is never serialised.
public abstract class OwnServlet extends HttpServlet {
    protected static final List<String> READING = List.of("GET", "HEAD");
    protected static final List<String> POSTING = List.of("POST");

    private final List<String> methods;

    protected OwnServlet(List<String> methods) {
        this.methods = methods;
    }

    @Override
    protected final void service(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        if (methods.contains(request.getMethod())) {
            super.service(request, response);
        } else {
            response.setHeader("Allow", String.join(", ", methods));
            response.sendError(HttpServletResponse.SC_METHOD_NOT_ALLOWED);
        }
    }
}
