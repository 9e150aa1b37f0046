package dev.freshet.http;

import com.google.common.base.Splitter;
import com.google.common.collect.Comparators;
import dev.freshet.cache.Render;
import dev.freshet.config.HttpProperties;
import dev.freshet.config.RulesProperties.Rule;
import dev.freshet.core.Headers;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What all the rules that match one request add up to. Whatever loosens the default policy is for
 * {@linkplain Access.Shared shared} requests only: a signed-in visitor's traffic is never edited.
 */
public final class RoutePolicy {
    private final @Nullable Refusal bypassed;
    private final List<String> bypassHeaders;
    private final Globs bypassCookies;
    private final List<Network> bypassNetworks;
    private final List<String> bypassTexts;
    private final Globs ignoredCookies;
    private final Globs strippedCookies;
    private final List<String> ignoredDirectives;
    private final List<String> removedHeaders;
    private final List<Map.Entry<String, String>> setHeaders;
    private final List<String> vary;
    private final Globs ignoredParameters;
    private final Render.Options fillOptions;
    private final @Nullable Duration maxAge;
    private final Duration defaultMaxAge;
    private final Duration staleIfError;

    RoutePolicy(List<Rule> rules, HttpProperties http, boolean ambiguous) {
        Refusal byRule = Boolean.TRUE.equals(last(rules, Rule::bypass)) ? HttpReason.RULE.refusal("bypass") : null;
        bypassed = ambiguous ? HttpReason.AMBIGUOUS_PATH.refusal() : byRule;
        bypassHeaders = all(rules, Rule::bypassHeaders);
        bypassCookies = new Globs(all(rules, Rule::bypassCookies));
        bypassNetworks = all(rules, Rule::bypassNetworks).stream()
                .map(network -> Network.parse(network).orElseThrow())
                .toList();
        bypassTexts = all(rules, Rule::bypassText).stream()
                .map(text -> byteByByte(text.getBytes(StandardCharsets.UTF_8)))
                .toList();
        List<String> analytics = http.ignoreAnalyticsCookies() ? Cookies.ANALYTICS : List.of();
        ignoredCookies = new Globs(Stream.concat(all(rules, Rule::ignoreCookies).stream(), analytics.stream())
                .toList());
        strippedCookies = new Globs(all(rules, Rule::stripSetCookie));
        ignoredDirectives = all(rules, Rule::ignoreCacheControl);
        removedHeaders = all(rules, Rule::removeHeaders);
        setHeaders = all(rules, rule -> rule.setHeaders().entrySet());
        // Naming the bypass headers too keeps caches further out, which lack this rule, from answering for them.
        vary = Stream.concat(all(rules, Rule::vary).stream(), bypassHeaders.stream())
                .toList();
        ignoredParameters = new Globs(all(rules, Rule::ignoreParameters));
        fillOptions = new Render.Options(
                true, Boolean.TRUE.equals(last(rules, Rule::trustRoute)), Set.copyOf(all(rules, Rule::ignoreTables)));
        maxAge = last(rules, Rule::maxAge);
        defaultMaxAge = http.maxAge();
        staleIfError = Objects.requireNonNullElse(last(rules, Rule::staleIfError), Duration.ZERO);
    }

    @Nullable
    Refusal bypass(Request request) {
        if (bypassed != null) {
            return bypassed;
        }
        for (String name : bypassHeaders) {
            if (request.headers().has(name)) {
                return HttpReason.RULE.refusal("bypass-headers: " + name);
            }
        }
        if (!bypassCookies.isEmpty()
                && Cookies.sentWith(request.headers()).stream().anyMatch(bypassCookies::match)) {
            return HttpReason.RULE.refusal("bypass-cookies");
        }
        for (Network network : bypassNetworks) {
            if (network.mayContain(request.address().get())) {
                return HttpReason.RULE.refusal("bypass-networks");
            }
        }
        return null;
    }

    /** Whether the rules apply to a response only once its whole body is known. */
    public boolean looksAtBody() {
        return !bypassTexts.isEmpty();
    }

    /** Why a response must pass as it is, or null. One that cannot be read, within {@code limit} bytes, may hold anything. */
    public @Nullable Refusal bypass(Headers response, byte[] body, int limit) {
        if (!looksAtBody()) {
            return null;
        }
        boolean clean = readable(response, body, limit)
                .map(RoutePolicy::byteByByte)
                .filter(plain -> bypassTexts.stream().noneMatch(plain::contains))
                .isPresent();
        return clean ? null : HttpReason.RULE.refusal("bypass-text");
    }

    /** A character for each byte, since strings are searched far faster than arrays. */
    private static String byteByByte(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }

    private static Optional<byte[]> readable(Headers response, byte[] body, int limit) {
        String coding = String.join(",", response.all("Content-Encoding"));
        if (!coding.equalsIgnoreCase("gzip")) {
            return coding.isEmpty() ? Optional.of(body) : Optional.empty();
        }
        try {
            return Body.unpacking(body, limit).map(Body::plain);
        } catch (IOException broken) {
            return Optional.empty();
        }
    }

    List<String> cookiesThatCount(Headers request) {
        List<String> names = Cookies.sentWith(request);
        return names.isEmpty()
                ? names
                : names.stream().filter(name -> !ignoredCookies.match(name)).toList();
    }

    /** The resource without its ignored parameters. The others keep their order and spelling. */
    public Resource shared(Resource resource) {
        String query = ignoredParameters.isEmpty() ? null : resource.url().query();
        if (query == null || query.isEmpty()) {
            return resource;
        }
        List<String> kept = Splitter.on('&')
                .splitToStream(query)
                .filter(pair -> !ignoredParameters.match(UrlText.parameter(pair).getKey()))
                .toList();
        String target = resource.url().path() + (kept.isEmpty() ? "" : "?" + String.join("&", kept));
        return new Resource(resource.scheme(), resource.host(), new PageUrl(target));
    }

    /** The headers of an answer to a shared request, as the rules want them. */
    public Headers edit(Headers response) {
        Headers edited = Fields.keep(
                response,
                field -> !field.name().equalsIgnoreCase("Set-Cookie")
                        || !strippedCookies.match(Cookies.nameOf(field.value())));
        for (String name : removedHeaders) {
            edited = edited.without(name);
        }
        for (Map.Entry<String, String> header : setHeaders) {
            edited = Fields.with(edited, header.getKey(), header.getValue());
        }
        return edited;
    }

    /** Whether a rule changes a response's headers, or judges its body. */
    public boolean shapesResponses() {
        return !removedHeaders.isEmpty() || !setHeaders.isEmpty() || !vary.isEmpty() || looksAtBody();
    }

    /** A response without the directives that are ignored. This holds only for a page that ends up tracked. */
    public Headers asTracked(Headers response) {
        if (ignoredDirectives.isEmpty()) {
            return response;
        }
        List<String> kept = Fields.list(response, "Cache-Control");
        kept.removeIf(directive -> ignoredDirectives.contains(CacheControl.nameOf(directive)));
        Headers edited = response.without("Cache-Control").without("Pragma");
        if (ignoredDirectives.contains("max-age")) {
            edited = edited.without("Expires");
        }
        return kept.isEmpty() ? edited : edited.plus("Cache-Control", String.join(", ", kept));
    }

    /** Request headers by which the page differs, beyond those that the origin names. */
    public List<String> vary() {
        return vary;
    }

    public Render.Options fillOptions() {
        return fillOptions;
    }

    /** Whether everyone who asks for this route without credentials is treated alike. */
    public boolean treatsAllAlike() {
        return bypassNetworks.isEmpty();
    }

    public Duration staleIfError() {
        return staleIfError;
    }

    Duration defaultMaxAge() {
        return defaultMaxAge;
    }

    /** A tracked page's lifetime: the origin's or the rule's, whichever ends first, or else the default. */
    Duration lifetime(@Nullable Duration fromOrigin, Duration age) {
        if (maxAge == null) {
            return fromOrigin == null ? age.plus(defaultMaxAge) : fromOrigin;
        }
        return fromOrigin == null ? age.plus(maxAge) : Comparators.min(fromOrigin, age.plus(maxAge));
    }

    private static <T> List<T> all(List<Rule> rules, Function<Rule, Collection<T>> values) {
        return rules.stream()
                .flatMap(rule -> values.apply(rule).stream())
                .distinct()
                .toList();
    }

    private static <T> @Nullable T last(List<Rule> rules, Function<Rule, @Nullable T> value) {
        return rules.stream()
                .map(value)
                .filter(Objects::nonNull)
                .reduce((earlier, later) -> later)
                .orElse(null);
    }
}
