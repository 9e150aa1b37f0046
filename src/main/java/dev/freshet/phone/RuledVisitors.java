package dev.freshet.phone;

import dev.freshet.broadcast.Visitors;
import dev.freshet.config.HttpProperties;
import dev.freshet.config.RulesProperties.Rule;
import dev.freshet.core.Headers;
import dev.freshet.http.Access;
import dev.freshet.http.DefaultPolicy;
import dev.freshet.http.Request;
import dev.freshet.http.Rules;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Judges a poll as the cache would judge a page request. A poll stands for every page of its host, so a
 * cookie is ignored only if it is ignored everywhere, and bypasses the cache if it does so anywhere.
 */
final class RuledVisitors implements Visitors {
    private final Rules rules;

    RuledVisitors(List<Rule> rules, HttpProperties http) {
        this.rules =
                new Rules(rules.stream().flatMap(RuledVisitors::forWholeHost).toList(), http);
    }

    @Override
    public boolean isPersonal(HttpServletRequest poll) {
        List<Headers.Field> fields = Collections.list(poll.getHeaderNames()).stream()
                .flatMap(name ->
                        Collections.list(poll.getHeaders(name)).stream().map(value -> new Headers.Field(name, value)))
                .toList();
        boolean signedIn = poll.getUserPrincipal() != null
                || poll.getSession(false) != null
                || poll.getAttribute("jakarta.servlet.request.X509Certificate") != null;
        Request request = new Request("GET", new Headers(fields), poll::getRemoteAddr, signedIn);
        Resource home = new Resource(poll.getScheme(), poll.getServerName().toLowerCase(Locale.ROOT), new PageUrl("/"));
        return !(DefaultPolicy.access(request, rules.policyFor(home)) instanceof Access.Shared);
    }

    private static Stream<Rule> forWholeHost(Rule rule) {
        boolean everywhere =
                rule.query().isEmpty() && (rule.path().isEmpty() || rule.path().contains("/**"));
        List<String> ignored = everywhere ? rule.ignoreCookies() : List.of();
        if (Stream.of(ignored, rule.bypassHeaders(), rule.bypassCookies(), rule.bypassNetworks())
                .allMatch(List::isEmpty)) {
            return Stream.empty();
        }
        List<String> none = List.of();
        return Stream.of(new Rule(
                rule.host(),
                none,
                none,
                null,
                rule.bypassHeaders(),
                rule.bypassCookies(),
                rule.bypassNetworks(),
                none,
                ignored,
                none,
                none,
                none,
                Map.of(),
                none,
                none,
                none,
                null,
                null,
                null));
    }
}
