package dev.freshet.http;

import com.google.common.base.Ascii;
import dev.freshet.config.HttpProperties;
import dev.freshet.config.RulesProperties.Rule;
import dev.freshet.core.SetupException;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Refuses rules that could not do what their author meant. */
final class RuleChecks {
    private static final int MAX_RULES = 1000;
    private static final List<String> DIRECTIVES = List.of(
            "private",
            "no-cache",
            "no-store",
            "max-age",
            "s-maxage",
            "must-revalidate",
            "proxy-revalidate",
            "no-transform",
            "public");
    private static final Set<String> NOT_EDITABLE =
            Set.of("content-length", "content-encoding", "transfer-encoding", "set-cookie", "cache-status");
    private static final String HEADER_NAME = "write a header's name alone, such as Accept-Language";
    private static final String COOKIE_NAME = "write a cookie's name alone, such as theme or _pk_*";
    private static final String EDITABLE =
            "name a header other than Content-Length, Content-Encoding, Transfer-Encoding, Cache-Status and Freshet's own; for Set-Cookie use strip-set-cookie";

    private final String prefix;

    private RuleChecks(int index) {
        this.prefix = "freshet.rules[" + index + "].";
    }

    static void check(List<Rule> rules) {
        if (rules.size() > MAX_RULES) {
            throw new SetupException(
                    "freshet.rules has more than " + MAX_RULES + " rules; give one rule several paths instead.");
        }
        for (int i = 0; i < rules.size(); i++) {
            new RuleChecks(i).check(rules.get(i));
        }
    }

    private void check(Rule rule) {
        each(
                "host",
                rule.host(),
                host -> host.matches("[-\\w.*]+|\\[[\\p{XDigit}:.]+]"),
                "write a name without scheme or port, such as *.example.com");
        each("path", rule.path(), path -> path.startsWith("/"), "start it with a slash, as in /products/**");
        each("path", rule.path(), path -> !path.contains("?"), "match parameters with the key query");
        each(
                "path",
                rule.path(),
                path -> !path.matches(".*([^/]\\*\\*|\\*\\*[^/]).*"),
                "make ** a whole segment, as in /files/**/*.pdf");
        each(
                "path",
                rule.path(),
                path -> !path.matches(".*([{}]|\\.\\*\\$|\\\\).*"),
                "use * and ** as the only wildcards");
        each(
                "query",
                rule.query(),
                entry -> entry.matches("[^=&?][^&]*"),
                "write one parameter to an entry, as name or name=value");
        each("bypass-headers", rule.bypassHeaders(), RuleChecks::isHeaderName, HEADER_NAME);
        each("bypass-text", rule.bypassText(), text -> !text.isBlank(), "write a piece of the page, such as id=reply");
        each("bypass-cookies", rule.bypassCookies(), RuleChecks::isCookieName, COOKIE_NAME);
        each(
                "bypass-networks",
                rule.bypassNetworks(),
                network -> Network.parse(network).isPresent(),
                "write an address or a range, such as 10.0.0.0/8");
        each("ignore-cookies", rule.ignoreCookies(), RuleChecks::isCookieName, COOKIE_NAME);
        each("strip-set-cookie", rule.stripSetCookie(), RuleChecks::isCookieName, COOKIE_NAME);
        each(
                "ignore-cache-control",
                rule.ignoreCacheControl(),
                DIRECTIVES::contains,
                "choose from " + String.join(", ", DIRECTIVES));
        each("remove-headers", rule.removeHeaders(), RuleChecks::isEditable, EDITABLE);
        each("set-headers", rule.setHeaders().keySet(), RuleChecks::isEditable, EDITABLE);
        each(
                "set-headers",
                rule.setHeaders().values(),
                value -> value.matches("[ -~]+"),
                "write one line of ASCII, or use remove-headers");
        each("vary", rule.vary(), RuleChecks::isHeaderName, HEADER_NAME);
        each(
                "ignore-parameters",
                rule.ignoreParameters(),
                name -> name.matches("[^=&?]+"),
                "write a parameter's name alone, such as utm_*");
        each(
                "ignore-tables",
                rule.ignoreTables(),
                table -> table.matches("[^.*]+(\\.[^.*]+)?"),
                "write table or schema.table, without wildcards");
        if (rule.maxAge() != null) {
            HttpProperties.requireSpan(prefix + "max-age", rule.maxAge());
        }
        if (rule.staleIfError() != null) {
            HttpProperties.requireSpan(prefix + "stale-if-error", rule.staleIfError());
        }
    }

    private void each(String key, Collection<String> values, Predicate<String> isGood, String remedy) {
        for (String value : values) {
            if (!isGood.test(value)) {
                throw new SetupException(
                        prefix + key + " cannot be \"" + value.replaceAll("\\p{Cntrl}", " ") + "\"; " + remedy + ".");
            }
        }
    }

    private static boolean isHeaderName(String name) {
        return Fields.isToken(name) && !name.contains("*");
    }

    private static boolean isCookieName(String name) {
        return name.matches("[^\\s=;,]+");
    }

    private static boolean isEditable(String name) {
        String lower = Ascii.toLowerCase(name);
        return isHeaderName(name) && !NOT_EDITABLE.contains(lower) && !lower.startsWith("freshet-");
    }
}
