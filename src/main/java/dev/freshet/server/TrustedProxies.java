package dev.freshet.server;

import com.google.common.base.Splitter;
import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import dev.freshet.config.ServerProperties.ForwardingHeaders;
import dev.freshet.core.SetupException;
import io.netty.handler.ipfilter.IpFilterRuleType;
import io.netty.handler.ipfilter.IpSubnetFilterRule;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.util.HostPort;
import org.jspecify.annotations.Nullable;

/**
 * Finds the visitor behind the proxies that the operator trusts. Each proxy appends what it saw, so
 * the list is read from its end, and only for as long as the address that wrote an entry is trusted.
 */
final class TrustedProxies {
    private static final Pattern HOST = Pattern.compile("([\\w.-]+|\\[[0-9A-Fa-f:.]+])(:\\d{1,5})?");

    private final List<IpSubnetFilterRule> networks;
    private final ForwardingHeaders kind;

    /** What one proxy says of the connection that it accepted. */
    private record Hop(
            @Nullable String address,
            @Nullable String scheme,
            @Nullable String host) {}

    TrustedProxies(List<String> networks, ForwardingHeaders kind) {
        this.networks = networks.stream().map(TrustedProxies::network).toList();
        this.kind = kind;
    }

    Visitor visitor(InetAddress peer, String scheme, String host, HttpFields headers) {
        InetAddress address = peer;
        if (trusts(peer)) {
            List<Hop> hops = kind == ForwardingHeaders.FORWARDED ? forwarded(headers) : xForwarded(headers);
            for (int i = hops.size() - 1; i >= 0 && trusts(address); i--) {
                Hop hop = hops.get(i);
                if ("http".equalsIgnoreCase(hop.scheme()) || "https".equalsIgnoreCase(hop.scheme())) {
                    scheme = Objects.requireNonNull(hop.scheme()).toLowerCase(Locale.ROOT);
                }
                if (hop.host() != null && isHost(hop.host())) {
                    host = hop.host();
                }
                InetAddress before = address(hop.address());
                if (before == null) {
                    break;
                }
                address = before;
            }
        }
        return new Visitor(InetAddresses.toAddrString(address), scheme, host);
    }

    private boolean trusts(InetAddress address) {
        for (IpSubnetFilterRule network : networks) {
            if (network.matches(new InetSocketAddress(address, 0))) {
                return true;
            }
        }
        return false;
    }

    /** Most proxies append to the addresses but overwrite the scheme and the host, which the nearest then vouches for. */
    private static List<Hop> xForwarded(HttpFields headers) {
        List<String> addresses = values(headers, HttpHeader.X_FORWARDED_FOR);
        List<Hop> hops = new ArrayList<>();
        for (int i = 0; i < addresses.size() - 1; i++) {
            hops.add(new Hop(addresses.get(i), null, null));
        }
        hops.add(new Hop(
                last(addresses),
                last(values(headers, HttpHeader.X_FORWARDED_PROTO)),
                last(values(headers, HttpHeader.X_FORWARDED_HOST))));
        return hops;
    }

    private static List<Hop> forwarded(HttpFields headers) {
        List<Hop> hops = new ArrayList<>();
        for (String element : values(headers, HttpHeader.FORWARDED)) {
            Map<String, String> pairs = new HashMap<>();
            for (String pair : Splitter.on(';').trimResults().split(element)) {
                int equals = pair.indexOf('=');
                if (equals > 0) {
                    pairs.put(
                            pair.substring(0, equals).toLowerCase(Locale.ROOT),
                            pair.substring(equals + 1).replace("\"", ""));
                }
            }
            hops.add(new Hop(pairs.get("for"), pairs.get("proto"), pairs.get("host")));
        }
        return hops;
    }

    /** Splits at every comma, quoted or not: a visitor's open quote must not swallow what a proxy appended. */
    private static List<String> values(HttpFields headers, HttpHeader name) {
        return Splitter.on(',')
                .trimResults()
                .omitEmptyStrings()
                .splitToList(String.join(",", headers.getValuesList(name)));
    }

    private static @Nullable String last(List<String> values) {
        return values.isEmpty() ? null : values.get(values.size() - 1);
    }

    private static boolean isHost(String text) {
        try {
            return HOST.matcher(text).matches() && new HostPort(text).hasHost();
        } catch (IllegalArgumentException invalid) {
            return false;
        }
    }

    /** Null for anything but an IP address, with or without a port. No name is ever looked up. */
    private static @Nullable InetAddress address(@Nullable String text) {
        try {
            return text == null
                    ? null
                    : InetAddresses.forString(HostAndPort.fromString(text).getHost());
        } catch (IllegalArgumentException invalid) {
            return null;
        }
    }

    private static IpSubnetFilterRule network(String text) {
        try {
            List<String> parts = Splitter.on('/').limit(2).trimResults().splitToList(text);
            InetAddress address = InetAddresses.forString(parts.get(0));
            int bits = parts.size() == 2 ? Integer.parseInt(parts.get(1)) : address.getAddress().length * Byte.SIZE;
            return new IpSubnetFilterRule(address, bits, IpFilterRuleType.ACCEPT);
        } catch (IllegalArgumentException e) {
            throw new SetupException(
                    "freshet.server.trusted-proxies holds \"" + text
                            + "\"; give addresses or networks, such as 10.0.0.7 or 10.0.0.0/8.",
                    e);
        }
    }
}
