package dev.freshet.admin.api;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * One call under {@code /api/}. Each bean of this type is served on the admin port, and under Actuator in library mode.
 *
 * @param parameters the names that it takes; any other is refused
 * @param handler gives what is sent as JSON, or throws an {@link ApiException}
 */
public record Operation(String method, String name, List<String> parameters, Function<Parameters, Object> handler) {
    public static Operation get(String name, Supplier<Object> view) {
        return get(name, List.of(), unused -> view.get());
    }

    public static Operation get(String name, List<String> parameters, Function<Parameters, Object> handler) {
        return new Operation("GET", name, parameters, handler);
    }

    public static Operation post(String name, List<String> parameters, Function<Parameters, Object> handler) {
        return new Operation("POST", name, parameters, handler);
    }
}
