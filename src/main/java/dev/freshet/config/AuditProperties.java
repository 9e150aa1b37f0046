package dev.freshet.config;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The auditor, which renders stored pages afresh to find what no SQL shows.
 *
 * @param enabled Whether stored pages are audited, and rendered a second time to free them of their neighbours' reads.
 * @param interval The auditor asks the origin for at most one page in this time, on average.
 * @param ignore Regular expressions for text that may differ between a stored page and a fresh render.
 * @param skip Regular expressions that are searched for in a page's path and query. A page that has one is never compared.
 * @param probation For how long after a mismatch its route's pages get the short lifetime.
 * @param probationLifetime That short lifetime.
 */
@ConfigurationProperties("freshet.audit")
public record AuditProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue("10s") Duration interval,
        @DefaultValue List<String> ignore,
        @DefaultValue List<String> skip,
        @DefaultValue("1h") Duration probation,
        @DefaultValue("10s") Duration probationLifetime) {

    public AuditProperties {
        Ranges.positive("interval", interval);
        Ranges.positive("probation", probation);
        Ranges.positive("probation-lifetime", probationLifetime);
        compiled("ignore", ignore);
        compiled("skip", skip);
    }

    public List<Pattern> ignorePatterns() {
        return compiled("ignore", ignore);
    }

    public List<Pattern> skipPatterns() {
        return compiled("skip", skip);
    }

    private static List<Pattern> compiled(String key, List<String> expressions) {
        List<Pattern> patterns = new ArrayList<>();
        for (String expression : expressions) {
            try {
                patterns.add(Pattern.compile(expression));
            } catch (PatternSyntaxException e) {
                throw new IllegalArgumentException(
                        key + " has " + expression + ", which is not a regular expression: " + e.getDescription());
            }
        }
        return patterns;
    }
}
