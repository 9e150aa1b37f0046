package dev.freshet.admin.api;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Answers a path below the dashboard's root: an operation under {@code api/}, or else one of the dashboard's files. */
public final class Api {
    private static final String PREFIX = "api/";

    private final Supplier<List<Operation>> operations;

    public Api(Supplier<List<Operation>> operations) {
        this.operations = operations;
    }

    /** The path has no leading slash. */
    public Reply answer(String method, String path, Map<String, String> parameters) {
        try {
            if (!path.startsWith(PREFIX)) {
                requireMethod("GET", method, path);
                return Assets.read(path);
            }
            Operation operation = find(path.substring(PREFIX.length()));
            requireMethod(operation.method(), method, path);
            for (String name : parameters.keySet()) {
                if (!operation.parameters().contains(name)) {
                    throw ApiException.badRequest(
                            "/" + path + " does not take " + name + "; it takes " + operation.parameters() + ".");
                }
            }
            return Reply.json(200, operation.handler().apply(new Parameters(parameters)));
        } catch (ApiException refused) {
            return refused.reply();
        }
    }

    private Operation find(String name) {
        List<Operation> known = operations.get();
        return known.stream()
                .filter(operation -> operation.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new ApiException(
                        404,
                        "This node has no such call; it has "
                                + known.stream().map(Operation::name).sorted().collect(Collectors.joining(", "))
                                + "."));
    }

    private static void requireMethod(String wanted, String given, String path) {
        if (!wanted.equals(given)) {
            throw new ApiException(405, "Use " + wanted + " for /" + path + ".", Map.of("Allow", wanted));
        }
    }
}
