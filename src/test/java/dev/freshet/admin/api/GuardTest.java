package dev.freshet.admin.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.config.AdminProperties;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.util.unit.DataSize;

class GuardTest {
    static int status(String token, Guard.Standing standing, boolean frontPage, String headers) {
        Map<String, String> sent = new HashMap<>();
        Stream.of(headers.split("; ")).map(header -> header.split(": ", 2)).forEach(pair -> sent.put(pair[0], pair[1]));
        var guard = new Guard(new AdminProperties(token, List.of("Ops.example"), false, null, DataSize.ofMegabytes(1)));
        ApiException objection = guard.objection(new Guard.Caller(sent::get, frontPage, standing));
        return objection == null ? 200 : objection.reply().status();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            200 | Host: 127.0.0.1:8081
            200 | Host: [::1]:8081
            200 | Host: LOCALHOST:8081; Origin: http://localhost:8081
            200 | Host: ops.example
            200 | Host: 127.0.0.1:8081; Origin: https://ops.example
            403 | Host: rebound.example:8081; Origin: http://rebound.example:8081; Sec-Fetch-Site: same-origin
            403 | Host: localhost.rebound.example
            403 | Accept: */*
            403 | Host: localhost:8081; Origin: http://localhost:8080
            403 | Host: localhost:8081; Origin: null
            403 | Host: localhost:8081; Sec-Fetch-Site: same-site
            403 | Host: localhost:8081; Sec-Fetch-Site: cross-site; Sec-Fetch-Dest: document
            """)
    void withoutAToken(int status, String headers) {
        assertThat(status(null, Guard.Standing.LOCAL, false, headers)).isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            200 | Host: gateway:8081; Authorization: Bearer twelve:chars
            200 | Host: gateway:8081; Authorization: basic bWU6dHdlbHZlOmNoYXJz
            401 | Host: localhost
            401 | Host: localhost; Authorization: Bearer twelve:char
            401 | Host: localhost; Authorization: Bearer
            401 | Host: localhost; Authorization: Basic !!!
            403 | Host: localhost; Authorization: Bearer twelve:chars; Origin: http://other.example
            """)
    void withAToken(int status, String headers) {
        assertThat(status("twelve:chars", Guard.Standing.LOCAL, false, headers)).isEqualTo(status);
    }

    @Test
    void aLinkMayOpenTheFrontPageButAFrameMayNot() {
        String link = "Host: localhost; Sec-Fetch-Site: cross-site; Sec-Fetch-Dest: ";
        assertThat(status(null, Guard.Standing.LOCAL, true, link + "document")).isEqualTo(200);
        assertThat(status(null, Guard.Standing.LOCAL, true, link + "iframe")).isEqualTo(403);
    }

    @Test
    void insideAnApplicationAStrangerMustSignIn() {
        assertThat(status(null, Guard.Standing.STRANGER, false, "Host: localhost"))
                .isEqualTo(403);
        assertThat(status(null, Guard.Standing.SIGNED_IN, false, "Host: shop.example"))
                .isEqualTo(200);
    }
}
