package dev.freshet.http;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.base.Ascii;
import dev.freshet.config.HttpProperties;
import dev.freshet.config.RulesProperties.Rule;
import dev.freshet.url.Resource;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;

/** The operator's rules: finds those that match a request, and what they add up to. */
public final class Rules {
    private record Match(Globs hosts, Globs paths, Globs parameters) {
        static Match of(Rule rule) {
            return new Match(
                    new Globs(rule.host().stream().map(Ascii::toLowerCase).toList()),
                    new Globs(rule.path().stream()
                            .map(path -> withoutClosingSlash(UrlText.decode(path)))
                            .toList()),
                    new Globs(rule.query().stream()
                            .map(entry -> entry.contains("=") ? entry : entry + "=*")
                            .toList()));
        }

        boolean fits(String host, String path, List<String> query) {
            return (hosts.isEmpty() || hosts.match(host))
                    && (paths.isEmpty() || paths.matchPath(path))
                    && (parameters.isEmpty() || query.stream().anyMatch(parameters::match));
        }
    }

    private static final int MAX_COMBINATIONS = 1024;
    private static final int MAX_REMEMBERED_URL_CHARS = 4 << 20;
    private static final Pattern PORT_OR_ROOT = Pattern.compile("\\.?(:\\d*)?$");

    private final List<Rule> rules;
    private final List<Match> matches;
    private final HttpProperties http;
    private final RoutePolicy withoutRules;
    private final Cache<BitSet, RoutePolicy> byCombination =
            Caffeine.newBuilder().maximumSize(MAX_COMBINATIONS).build();
    /** Spares a hit the matching, whose cost grows with the number of rules. */
    private final Cache<Resource, RoutePolicy> byResource = Caffeine.newBuilder()
            .maximumWeight(MAX_REMEMBERED_URL_CHARS)
            .<Resource, RoutePolicy>weigher(
                    (resource, policy) -> 128 + resource.toString().length())
            .build();

    /** Checks the rules, and throws a {@link SetupException} that names the first bad value. */
    public Rules(List<Rule> rules, HttpProperties http) {
        RuleChecks.check(rules);
        this.rules = List.copyOf(rules);
        this.matches = rules.stream().map(Match::of).toList();
        this.http = http;
        this.withoutRules = new RoutePolicy(List.of(), http, false);
    }

    public RoutePolicy policyFor(Resource resource) {
        return rules.isEmpty() ? withoutRules : byResource.get(resource, this::resolve);
    }

    private RoutePolicy resolve(Resource resource) {
        String host = PORT_OR_ROOT.matcher(resource.host()).replaceFirst("");
        String path = withoutClosingSlash(UrlText.decode(resource.url().path()));
        List<String> query = UrlText.parameters(resource.url().query()).stream()
                .map(parameter -> parameter.getKey() + "=" + parameter.getValue())
                .toList();
        BitSet matching = matching(host, path, query);
        // Origins differ on whether //login or /x/../login is /login, so no guess is safe.
        if (!matching.equals(matching(host, UrlText.tidy(path), query))) {
            return new RoutePolicy(List.of(), http, true);
        }
        return byCombination.get(
                matching,
                bits -> new RoutePolicy(bits.stream().mapToObj(rules::get).toList(), http, false));
    }

    private BitSet matching(String host, String path, List<String> query) {
        BitSet bits = new BitSet();
        for (int i = 0; i < matches.size(); i++) {
            bits.set(i, matches.get(i).fits(host, path, query));
        }
        return bits;
    }

    private static String withoutClosingSlash(String path) {
        return path.length() > 1 && path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
    }
}
