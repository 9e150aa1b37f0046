package dev.freshet.http;

import static dev.freshet.http.Configured.get;
import static dev.freshet.http.Configured.headers;
import static dev.freshet.http.Configured.resource;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.cache.Render;
import dev.freshet.core.Headers;
import dev.freshet.core.SetupException;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RulesTest {
    private static final Rules RULES = Configured.rules("""
            rules:
              - path: [/login, /my/**, /files/**/*.pdf]
                bypass: true
              - path: /my/help
                bypass: false
              - query: [action=edit, 'title=Special:*', preview]
                bypass: true
              - host: '*.other.test'
                bypass: true
              - path: /staff/*
                bypass-networks: [203.0.113.0/24, 'fd00::/8']
              - path: /office
                bypass-networks: 10.0.0.0/8
              - path: /blog/**
                ignore-cookies: '*'
                bypass-cookies: wordpress_logged_in_*
                bypass-headers: X-Preview
                ignore-parameters: [utm_*, fbclid]
            """);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /login                     |                                    | bypass rule
            /login/                    |                                    | bypass rule
            /%6cogin                   |                                    | bypass rule
            //login                    |                                    | bypass ambiguous-path
            /blog/../login             |                                    | bypass ambiguous-path
            /login;x                   |                                    | bypass ambiguous-path
            /logins                    |                                    | shared
            /a//b%                     |                                    | shared
            /my                        |                                    | bypass rule
            /my/a/b                    |                                    | bypass rule
            /my/help                   |                                    | shared
            /files/a/b/c.pdf           |                                    | bypass rule
            /files/a/b/c.png           |                                    | shared
            /w?x=1&action=edit         |                                    | bypass rule
            /w?action=view             |                                    | shared
            /w?title=Special%3ALog     |                                    | bypass rule
            /w?preview                 |                                    | bypass rule
            /staff/list                |                                    | bypass rule
            /staff/list/old            |                                    | shared
            /office                    |                                    | shared
            /blog/1                    | Cookie: theme=dark                 | shared
            /shop/1                    | Cookie: theme=dark                 | personal cookie
            /blog/1                    | Cookie: wordpress_logged_in_1=ann  | bypass rule
            /blog/1                    | x-preview: 1                       | bypass rule
            """)
    void matching(String target, String headers, String expected) {
        Access access = DefaultPolicy.access(get(headers), RULES.policyFor(resource(target)));
        assertThat(DefaultPolicyTest.describe(access)).isEqualTo(expected);
    }

    @Test
    void aHostMatchesWhateverItsPort() {
        RoutePolicy route = RULES.policyFor(new Resource("http", "www.other.test.:8080", new PageUrl("/")));
        assertThat(route.bypass(get(""))).isNotNull();
    }

    @ParameterizedTest
    @CsvSource({
        "/blog/1?utm_source=x, /blog/1",
        "/blog/1?b=%2f&fbclid=1&a&&b=2, /blog/1?b=%2f&a&&b=2",
        "/blog/1?, /blog/1?",
        "/shop?fbclid=1, /shop?fbclid=1"
    })
    void ignoredParametersLeaveTheRestAsItWas(String asked, String kept) {
        assertThat(RULES.policyFor(resource(asked)).shared(resource(asked))).isEqualTo(resource(kept));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            path: login                         | path cannot be "login"; start it with a slash
            path: /a?b=1                        | path cannot be "/a?b=1"; match parameters with the key query
            path: /a**                          | path cannot be "/a**"; make ** a whole segment
            host: http://a.test                 | host cannot be "http://a.test"; write a name without scheme
            bypass-networks: office.test        | bypass-networks cannot be "office.test"; write an address
            bypass-networks: 10.0.0.0/33        | bypass-networks cannot be "10.0.0.0/33"
            ignore-cookies: a=b                 | ignore-cookies cannot be "a=b"
            ignore-cache-control: privat        | ignore-cache-control cannot be "privat"; choose from private
            remove-headers: Set-Cookie          | remove-headers cannot be "Set-Cookie"
            vary: Accept Language               | vary cannot be "Accept Language"
            max-age: 0s                         | max-age must be more than zero
            """)
    void aBadValueNamesItsKeyAndTheRemedy(String setting, String message) {
        assertThatThrownBy(() -> Configured.rules("rules:\n  - bypass: true\n  - " + setting))
                .isInstanceOf(SetupException.class)
                .hasMessageStartingWith("freshet.rules[1]." + message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            /p/12       | Set-Cookie: a=1 & Set-Cookie: b'c=2
            /it's/#1    | Cache-Control: private, max-age=0, must-revalidate
            /p/12.json  | Cache-Control: no-store, no-cache & Expires: 0
            /p          | Vary: *
            """)
    void theAdvisedRuleRemovesTheReason(String target, String lines) {
        Refusal why = DefaultPolicy.refusal(Access.SHARED, 200, headers(lines));
        String advice =
                RuleAdvice.ruleFor(resource(target), why.reason(), why.detail()).orElseThrow();

        RoutePolicy route = Configured.rules("rules:\n" + advice).policyFor(resource(target));

        Headers edited = route.asTracked(route.edit(headers(lines)));
        assertThat(DefaultPolicy.refusal(Access.SHARED, 200, edited)).isNull();
        assertThat(DefaultPolicy.tracked(edited, Duration.ZERO, new Render.Verdict.Trackable(null), route, false))
                .isInstanceOf(Storing.Tracked.class);
    }
}
