package dev.freshet.http;

import com.google.common.collect.Comparators;
import dev.freshet.core.Headers;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The arithmetic of RFC 9111, section 4.2. Every response here has a valid {@code Date}: see {@link #dated}. */
public final class Lifetimes {
    private static final Duration LONGEST = Duration.ofSeconds(CacheControl.MOST_SECONDS);

    private Lifetimes() {}

    /** Dates a response by its arrival, if the origin did not. */
    public static Headers dated(Headers response, Instant now) {
        return HttpDates.of(response, "Date") != null ? response : Fields.with(response, "Date", HttpDates.format(now));
    }

    /** How old a response is on arrival, {@code delay} after it was asked for. */
    public static Duration initialAge(Headers response, Instant now, Duration delay) {
        List<String> ages = Fields.list(response, "Age");
        long stated = ages.isEmpty() ? -1 : Fields.number(ages.get(0), CacheControl.MOST_SECONDS);
        Instant date = HttpDates.of(response, "Date");
        // A date is cut to whole seconds, so up to one second of the difference is not age.
        Duration apparent = date == null ? Duration.ZERO : between(date.plusSeconds(1), now);
        return Comparators.max(apparent, delay.plusSeconds(Math.max(0, stated)));
    }

    public static boolean isExplicit(Headers response) {
        return explicit(response, CacheControl.ofResponse(response)) != null;
    }

    /** The lifetime that the origin gave to shared caches, if it gave one. */
    static @Nullable Duration explicit(Headers response, CacheControl said) {
        Duration stated = said.time(said.has("s-maxage") ? "s-maxage" : "max-age");
        if (stated != null || said.targeted() || !response.has("Expires")) {
            return stated;
        }
        Instant expires = HttpDates.of(response, "Expires");
        Instant date = HttpDates.of(response, "Date");
        return expires == null || date == null ? Duration.ZERO : between(date, expires);
    }

    /** A tenth of the time for which it has been unchanged, if that is known. */
    static @Nullable Duration heuristic(Headers response, Duration most) {
        Instant modified = HttpDates.of(response, "Last-Modified");
        Instant date = HttpDates.of(response, "Date");
        return modified == null || date == null
                ? null
                : Comparators.min(between(modified, date).dividedBy(10), most);
    }

    /** Tells caches further out to ask each time, or else to keep a tracked page no longer than it lives here. */
    public static Headers forDownstream(Headers response, Duration lifetime) {
        CacheControl said = CacheControl.of(response);
        Headers capped = cap(cap(response, "Cache-Control", lifetime), "CDN-Cache-Control", lifetime);
        if (said.has("max-age") || said.has("no-cache")) {
            return capped;
        }
        Duration byExpires = explicit(response, new CacheControl(Map.of(), false));
        if (byExpires != null) {
            return byExpires.compareTo(lifetime) > 0 ? adding(capped, "max-age=" + lifetime.toSeconds()) : capped;
        }
        return adding(capped, said.has("s-maxage") ? "max-age=0" : "no-cache");
    }

    private static Headers adding(Headers response, String directive) {
        List<String> directives = Fields.list(response, "Cache-Control");
        directives.add(directive);
        return Fields.with(response, "Cache-Control", String.join(", ", directives));
    }

    private static Headers cap(Headers response, String field, Duration lifetime) {
        List<String> directives = Fields.list(response, field);
        List<String> capped = directives.stream()
                .map(directive -> cap(directive, lifetime.toSeconds()))
                .toList();
        return capped.equals(directives) ? response : Fields.with(response, field, String.join(", ", capped));
    }

    private static String cap(String directive, long seconds) {
        String name = CacheControl.nameOf(directive);
        String argument = directive.substring(directive.indexOf('=') + 1).replace("\"", "");
        boolean longer = (name.equals("max-age") || name.equals("s-maxage"))
                && Fields.number(argument, CacheControl.MOST_SECONDS) > seconds;
        return longer ? name + "=" + seconds : directive;
    }

    private static Duration between(Instant from, Instant to) {
        return from.isAfter(to) ? Duration.ZERO : Comparators.min(Duration.between(from, to), LONGEST);
    }
}
