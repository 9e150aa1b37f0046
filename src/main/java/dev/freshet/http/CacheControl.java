package dev.freshet.http;

import com.google.common.base.Ascii;
import dev.freshet.core.Headers;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Cache directives by their lower-case names. One without an argument maps to the empty string.
 *
 * @param targeted whether they come from {@code CDN-Cache-Control}, which also overrides {@code Expires}
 */
public record CacheControl(Map<String, String> directives, boolean targeted) {
    /** RFC 9111 reads any greater number of seconds as this one. */
    static final long MOST_SECONDS = 1L << 31;

    private static final CacheControl NONE = new CacheControl(Map.of(), false);
    private static final Set<String> TIMED = Set.of("max-age", "s-maxage", "stale-while-revalidate", "stale-if-error");
    private static final Pattern DICTIONARY_MEMBER = Pattern.compile(
            "[a-z*][-a-z0-9_.*]*+(=(-?[0-9.]++|\".*\"|[A-Za-z*][^\\s;]*+|\\?[01]|:[^:]*+:|\\(.*\\)))?(;.*)?");

    public static CacheControl of(Headers headers) {
        return headers.has("Cache-Control") ? parse(Fields.list(headers, "Cache-Control"), false) : NONE;
    }

    /** What a response tells this cache: a well-formed {@code CDN-Cache-Control} (RFC 9213), or else the usual field. */
    public static CacheControl ofResponse(Headers headers) {
        List<String> members = Fields.list(headers, "CDN-Cache-Control");
        if (members.isEmpty() || !members.stream().allMatch(DICTIONARY_MEMBER.asMatchPredicate())) {
            return of(headers);
        }
        List<String> bare = members.stream()
                .map(member -> Fields.before(member, ';'))
                .filter(member -> !member.endsWith("=?0"))
                .toList();
        boolean typed = bare.stream().allMatch(member -> !TIMED.contains(nameOf(member)) || member.matches(".*=\\d+"));
        return typed ? parse(bare, true) : of(headers);
    }

    static String nameOf(String member) {
        return Ascii.toLowerCase(Fields.before(member, '='));
    }

    private static CacheControl parse(List<String> members, boolean targeted) {
        Map<String, String> directives = new HashMap<>();
        for (String member : members) {
            int equals = member.indexOf('=');
            String argument = equals < 0 ? "" : member.substring(equals + 1);
            boolean quoted = argument.length() > 1 && argument.startsWith("\"") && argument.endsWith("\"");
            directives.putIfAbsent(nameOf(member), quoted ? argument.substring(1, argument.length() - 1) : argument);
        }
        return new CacheControl(Map.copyOf(directives), targeted);
    }

    public boolean has(String directive) {
        return directives.containsKey(directive);
    }

    /** A directive's time: null if it is absent, and zero if its argument is not a number. */
    public @Nullable Duration time(String directive) {
        String argument = directives.get(directive);
        return argument == null ? null : Duration.ofSeconds(Math.max(0, Fields.number(argument, MOST_SECONDS)));
    }

    /** Whether the origin says that the response is the same for everyone, credentials or not. */
    public boolean isPublic() {
        return has("public") || has("s-maxage");
    }

    boolean forbidsStale() {
        return has("must-revalidate") || has("proxy-revalidate") || has("s-maxage") || has("no-cache");
    }
}
