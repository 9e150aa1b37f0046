package dev.freshet.demo.shop;

import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.transaction.TransactionException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.HttpRequestMethodNotSupportedException;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.NoHandlerFoundException;
import org.springframework.web.servlet.resource.NoResourceFoundException;

/** Errors as pages of the shop, the same whatever the request accepts. */
@ControllerAdvice
class ErrorPages {
    private static final Logger log = LoggerFactory.getLogger(ErrorPages.class);

    static ResponseStatusException notFound() {
        return new ResponseStatusException(HttpStatus.NOT_FOUND);
    }

    @ExceptionHandler({
        NoHandlerFoundException.class,
        NoResourceFoundException.class,
        MethodArgumentTypeMismatchException.class
    })
    ModelAndView missing() {
        return page(HttpStatus.NOT_FOUND, "Nothing on this shelf.", "The shop has no page at this address.");
    }

    @ExceptionHandler({ResponseStatusException.class, HttpRequestMethodNotSupportedException.class})
    ModelAndView refused(ErrorResponse error, HttpServletResponse response) {
        if (error.getStatusCode().isSameCodeAs(HttpStatus.NOT_FOUND)) {
            return missing();
        }
        error.getHeaders().forEach((name, values) -> values.forEach(value -> response.addHeader(name, value)));
        return page(error.getStatusCode(), "That did not work.", error.getBody().getDetail());
    }

    @ExceptionHandler({DataAccessException.class, TransactionException.class})
    ModelAndView unavailable(RuntimeException failure) {
        log.warn("The shop's database failed: {}", failure.getMessage());
        return page(HttpStatus.SERVICE_UNAVAILABLE, "Back in a moment.", "The shop could not use its database.");
    }

    private static ModelAndView page(HttpStatusCode status, String heading, @Nullable String explanation) {
        return new ModelAndView("error", status).addObject("heading", heading).addObject("explanation", explanation);
    }
}
