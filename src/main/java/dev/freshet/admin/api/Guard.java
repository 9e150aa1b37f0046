package dev.freshet.admin.api;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import dev.freshet.config.AdminProperties;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Decides who may use the dashboard and the API.
 *
 * <p>A page elsewhere has two ways into an operator's browser. It can point a name of its own at this
 * machine, which shows in {@code Host}; with a token that gains it nothing, since the browser keeps
 * credentials by name. Or it can send a request across sites, which shows in {@code Origin} and
 * {@code Sec-Fetch-Site}, and is refused with or without credentials.
 */
public final class Guard {
    /** For every response. Scripts cannot turn text into markup, and no other page can frame or embed it. */
    public static final Map<String, String> HEADERS = Map.of(
            "Content-Security-Policy",
                    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
                            + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
                            + " require-trusted-types-for 'script'",
            "X-Content-Type-Options", "nosniff",
            "Cross-Origin-Resource-Policy", "same-origin",
            "Cross-Origin-Opener-Policy", "same-origin",
            "Referrer-Policy", "same-origin",
            "Cache-Control", "no-store");

    private static final String CHALLENGE = "Basic realm=\"Freshet\", charset=\"UTF-8\"";

    /** What a request is for, and what is already known of its sender. */
    public record Caller(Function<String, @Nullable String> header, boolean wantsFrontPage, Standing standing) {}

    public enum Standing {
        /** It came from this machine, or through a port that only this machine reaches. */
        LOCAL,
        /** The application that Freshet runs in has signed it in, and let it through. */
        SIGNED_IN,
        STRANGER
    }

    private final @Nullable String token;
    private final Set<String> allowedHosts;

    public Guard(AdminProperties settings) {
        token = settings.token();
        allowedHosts = settings.allowedHosts().stream().map(Guard::nameIn).collect(Collectors.toSet());
    }

    /** Why the request is refused, or null if it may go on. */
    public @Nullable ApiException objection(Caller caller) {
        if (crossesSites(caller)) {
            return new ApiException(403, "Requests from other sites are refused.");
        }
        if (token != null) {
            return bringsToken(caller.header().apply("Authorization"), token)
                    ? null
                    : new ApiException(
                            401,
                            "Give freshet.admin.token, as a bearer token or as the password.",
                            Map.of("WWW-Authenticate", CHALLENGE));
        }
        return switch (caller.standing()) {
            case SIGNED_IN -> null;
            case STRANGER -> new ApiException(403, "From another machine, sign in or set freshet.admin.token.");
            case LOCAL ->
                isKnown(nameIn(caller.header().apply("Host")))
                        ? null
                        : new ApiException(403, "This host name is not among freshet.admin.allowed-hosts.");
        };
    }

    private boolean crossesSites(Caller caller) {
        String site = caller.header().apply("Sec-Fetch-Site");
        if (site != null && !site.equals("same-origin") && !site.equals("none")) {
            // A link from an alert or a wiki may open the dashboard, which by itself changes nothing.
            return !(caller.wantsFrontPage()
                    && "document".equals(caller.header().apply("Sec-Fetch-Dest")));
        }
        String origin = caller.header().apply("Origin");
        if (origin == null || "same-origin".equals(site)) {
            return false;
        }
        String authority = origin.replaceFirst("^https?://", "");
        return !authority.equalsIgnoreCase(caller.header().apply("Host")) && !allowedHosts.contains(nameIn(authority));
    }

    private boolean isKnown(String name) {
        return name.equals("localhost") || InetAddresses.isInetAddress(name) || allowedHosts.contains(name);
    }

    private static String nameIn(@Nullable String authority) {
        String text = String.valueOf(authority).toLowerCase(Locale.ROOT);
        try {
            return HostAndPort.fromString(text).getHost();
        } catch (IllegalArgumentException malformed) {
            return text;
        }
    }

    private static boolean bringsToken(@Nullable String authorization, String token) {
        String[] parts = Objects.toString(authorization, "").strip().split(" +", 2);
        String given = parts.length < 2
                ? ""
                : switch (parts[0].toLowerCase(Locale.ROOT)) {
                    case "bearer" -> parts[1];
                    case "basic" -> passwordIn(parts[1]);
                    default -> "";
                };
        return MessageDigest.isEqual(given.getBytes(StandardCharsets.UTF_8), token.getBytes(StandardCharsets.UTF_8));
    }

    private static String passwordIn(String basic) {
        try {
            String pair = new String(Base64.getDecoder().decode(basic), StandardCharsets.UTF_8);
            return pair.substring(pair.indexOf(':') + 1);
        } catch (IllegalArgumentException notBase64) {
            return "";
        }
    }
}
