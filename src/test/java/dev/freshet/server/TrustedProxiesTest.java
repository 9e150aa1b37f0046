package dev.freshet.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.net.InetAddresses;
import dev.freshet.config.ServerProperties.ForwardingHeaders;
import java.util.List;
import java.util.Objects;
import org.eclipse.jetty.http.HttpFields;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrustedProxiesTest {
    static String visitor(ForwardingHeaders kind, String peer, HttpFields headers) {
        Visitor visitor = new TrustedProxies(List.of("10.0.0.0/8", "fd00::/8"), kind)
                .visitor(InetAddresses.forString(peer), "http", "inner", headers);
        return visitor.address() + " " + visitor.scheme() + "://" + visitor.host();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            192.0.2.1 | 192.0.2.9                      | https       | shop      | 192.0.2.1 http://inner
            10.0.0.1  |                                |             |           | 10.0.0.1 http://inner
            10.0.0.1  | 192.0.2.9                      | HTTPS       | shop:8443 | 192.0.2.9 https://shop:8443
            10.0.0.1  | 10.6.6.6, 192.0.2.9, 10.0.0.2  | https, http | a, b      | 192.0.2.9 http://b
            10.0.0.1  | 192.0.2.9, unknown             | gopher      | a/b       | 10.0.0.1 http://inner
            10.0.0.1  | "open, 192.0.2.9:5000          |             | a:99999   | 192.0.2.9 http://inner
            fd00::1   | 2001:db8::1                    |             | [::1]:80  | 2001:db8::1 http://[::1]:80
            """)
    void xForwarded(String peer, String addresses, String scheme, String host, String expected) {
        HttpFields headers = HttpFields.build()
                .add("X-Forwarded-For", Objects.toString(addresses, ""))
                .add("X-Forwarded-Proto", Objects.toString(scheme, ""))
                .add("X-Forwarded-Host", Objects.toString(host, ""))
                .add("Forwarded", "for=203.0.113.1;host=claimed");
        assertThat(visitor(ForwardingHeaders.X_FORWARDED, peer, headers)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            for=192.0.2.9;proto=https;host="shop"                     | 192.0.2.9 https://shop
            For="[2001:db8::1]:4711"                                  | 2001:db8::1 http://inner
            for=10.6.6.6;host=claimed, for=192.0.2.9                  | 192.0.2.9 http://inner
            for=192.0.2.9;proto=https;host=shop, for=10.0.0.2;host=lb | 192.0.2.9 https://shop
            for=_hidden;proto=https                                   | 10.0.0.1 https://inner
            """)
    void forwarded(String value, String expected) {
        HttpFields headers = HttpFields.build().add("Forwarded", value).add("X-Forwarded-For", "203.0.113.1");
        assertThat(visitor(ForwardingHeaders.FORWARDED, "10.0.0.1", headers)).isEqualTo(expected);
    }
}
