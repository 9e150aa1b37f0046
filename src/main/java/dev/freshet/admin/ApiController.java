package dev.freshet.admin;

import dev.freshet.admin.api.Api;
import dev.freshet.admin.api.ApiException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;

/** The {@link Api} on the admin port. Another controller's exact path outranks these patterns. */
@Controller
final class ApiController {
    private final Api api;

    ApiController(Api api) {
        this.api = api;
    }

    @GetMapping({"/", "/{file}", "/api/{call}"})
    void get(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Servlets.send(api.answer("GET", request.getRequestURI().substring(1), Servlets.query(request)), response);
    }

    @PostMapping("/api/{call}")
    void post(HttpServletRequest request, HttpServletResponse response) throws IOException {
        try {
            Servlets.send(api.answer("POST", request.getRequestURI().substring(1), Servlets.body(request)), response);
        } catch (ApiException badBody) {
            Servlets.send(badBody.reply(), response);
        }
    }
}
