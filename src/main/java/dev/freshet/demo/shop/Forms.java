package dev.freshet.demo.shop;

import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.view.RedirectView;

/** The two answers to a form: itself, with any problems, or the way on. */
final class Forms {
    private Forms() {}

    static ModelAndView page(String view, Record form, Map<String, String> problems) {
        return new ModelAndView(
                view,
                Map.of("form", form, "problems", problems),
                problems.isEmpty() ? HttpStatus.OK : HttpStatus.UNPROCESSABLE_CONTENT);
    }

    static ModelAndView seeOther(String path) {
        var redirect = new RedirectView(path);
        redirect.setStatusCode(HttpStatus.SEE_OTHER);
        redirect.setExposeModelAttributes(false);
        return new ModelAndView(redirect);
    }
}
