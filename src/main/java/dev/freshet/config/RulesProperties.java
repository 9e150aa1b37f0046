package dev.freshet.config;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/**
 * Exceptions to the default caching policy.
 *
 * @param rules Rules per route. All that match a request apply: their lists add up, and of single values the last wins.
 */
@ConfigurationProperties("freshet")
public record RulesProperties(@DefaultValue List<Rule> rules) {
    /**
     * One rule. It matches a request that fits one entry each of host, path and query; an absent key fits all.
     *
     * @param host Host names without a port, such as *.example.com.
     * @param path Path patterns: * stays within a segment, and ** crosses segments.
     * @param query Query parameters, as name or name=value; * matches any text.
     * @param bypass Whether the cache stays out of these requests. False undoes an earlier rule's true.
     * @param bypassHeaders Request headers that keep the cache out.
     * @param bypassCookies Cookies that keep the cache out, even if they are also ignored.
     * @param bypassNetworks Addresses or CIDR ranges of visitors who never use the cache.
     * @param bypassText Texts, such as the id of a form, that keep a response from being edited or stored.
     * @param ignoreCookies Cookies that do not make a request personal. The origin does not see them on a shared request.
     * @param stripSetCookie Cookies that the origin may not set in answer to a shared request.
     * @param ignoreCacheControl Cache-Control directives of the origin that do not keep a page from being tracked.
     * @param removeHeaders Headers removed from the answer to a shared request.
     * @param setHeaders Headers replaced in the answer to a shared request.
     * @param vary Request headers by which the page differs, although the origin does not say so.
     * @param ignoreParameters Query parameters removed from a shared request.
     * @param ignoreTables Tables, bare or with their schema, whose changes do not drop these pages.
     * @param maxAge The longest that a tracked page is kept.
     * @param trustRoute Whether these routes are known to read the database, so that no evidence is needed.
     * @param staleIfError How long past its lifetime an untracked response may stand in for a failing origin.
     */
    public record Rule(
            @DefaultValue List<String> host,
            @DefaultValue List<String> path,
            @DefaultValue List<String> query,
            @Nullable Boolean bypass,
            @DefaultValue List<String> bypassHeaders,
            @DefaultValue List<String> bypassCookies,
            @DefaultValue List<String> bypassNetworks,
            @DefaultValue List<String> bypassText,
            @DefaultValue List<String> ignoreCookies,
            @DefaultValue List<String> stripSetCookie,
            @DefaultValue List<String> ignoreCacheControl,
            @DefaultValue List<String> removeHeaders,
            @DefaultValue Map<String, String> setHeaders,
            @DefaultValue List<String> vary,
            @DefaultValue List<String> ignoreParameters,
            @DefaultValue List<String> ignoreTables,
            @Nullable @DurationUnit(ChronoUnit.SECONDS) Duration maxAge,
            @Nullable Boolean trustRoute,
            @Nullable @DurationUnit(ChronoUnit.SECONDS) Duration staleIfError) {}
}
