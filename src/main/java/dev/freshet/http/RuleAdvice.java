package dev.freshet.http;

import dev.freshet.core.Reason;
import dev.freshet.url.Resource;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns the reason that a page was not cached into the rule that would change that. */
public final class RuleAdvice {
    private static final Set<String> IN_THE_WAY = Set.of("private", "no-cache", "no-store", "max-age", "s-maxage");

    private RuleAdvice() {}

    /** An entry for {@code freshet.rules}, in YAML, under a comment on when it is safe; empty if no rule would help. */
    public static Optional<String> ruleFor(Resource resource, Reason reason, String detail) {
        List<String> named = List.of(detail.split(", ", -1));
        return switch (reason.code()) {
            case "cookie" ->
                rule(
                        resource,
                        "Only if the page is the same whatever these cookies hold. Never list a login cookie.",
                        "ignore-cookies",
                        named);
            case "set-cookie" ->
                rule(
                        resource,
                        "Only if a visitor who is not signed in can do without these cookies.",
                        "strip-set-cookie",
                        named);
            case "private", "no-store", "no-cache", "expired" ->
                rule(
                        resource,
                        "Only if the page is the same for every visitor who is not signed in.",
                        "ignore-cache-control",
                        Stream.concat(named.stream().filter(IN_THE_WAY::contains), Stream.of("max-age"))
                                .distinct()
                                .toList());
            case "vary-star" ->
                rule(
                        resource,
                        "Only if you list under vary every header by which the page differs.",
                        "remove-headers",
                        List.of("Vary"));
            case "no-sql" ->
                Optional.of(entry(
                        resource,
                        "No commit will drop this page, so it can be a minute out of date.",
                        "set-headers: {Cache-Control: \"max-age=60\"}"));
            default -> Optional.empty();
        };
    }

    /** The rule for a route that reads the database but has not been able to show it. */
    public static String trustRoute(Resource resource) {
        return entry(resource, "Only if every page here is made from the database.", "trust-route: true");
    }

    private static Optional<String> rule(Resource resource, String caution, String key, List<String> values) {
        return Optional.of(entry(
                resource,
                caution,
                key + ": " + values.stream().map(RuleAdvice::quote).collect(Collectors.joining(", ", "[", "]"))));
    }

    private static String entry(Resource resource, String caution, String setting) {
        String path = resource.route().pattern().replace("{id}", "*");
        return "# " + caution + "\n- path: " + quote(path) + "\n  " + setting + "\n";
    }

    /** Paths and cookie names come from visitors, so they must stay text in YAML, and to Spring's placeholders. */
    private static String quote(String text) {
        return "'"
                + text.replaceAll("[\\p{Cntrl}\\u0080-\\u009f\\u2028\\u2029{}\\\\]", "*")
                        .replace("'", "''") + "'";
    }
}
