package dev.freshet.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.core.Headers;
import dev.freshet.http.Configured;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinkRewriterTest {
    private static final String BEFORE = "<!doctype html>\r\n<P CLASS = x>caf\u00e9 \u00ff\0 &nbsp <b>";
    private static final String AFTER = "\r\n<p>left open";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            <a href="/p?a=1&amp;b=2#top">             | <a href="/p!a=1&amp;b=2.html#top">
            <A HREF = '/p?a=1&b=2' >                  | <A HREF = '/p!a=1&amp;b=2.html' >
            <a href=p?next=/x>                        | <a href=p!next=~sx.html>
            <a href="?page=2">                        | <a href="./list!page=2.html">
            <a href="http://shop.test/p?a=1">         | <a href="http://shop.test/p!a=1.html">
            <form action="/search">                   | <form action="/search!.html">
            <form method=post action="/search?a=1">   |
            <a href="/p">                             |
            <a href="//other.test/p?a=1">             |
            <a href="mailto:a@shop.test?subject=1">   |
            <a href="/p?next=%2Fx">                   |
            <a href="/p?q=a b">                       |
            <a href="..?a=1">                         |
            <a href="/_freshet/x?a=1">                |
            <img src="/p?a=1">                        |
            <!-- <a href="/p?a=1"> -->                |
            <script>'<a href="/p?a=1">'</script>      |
            <base href="//other.test"><a href="p?a=1"> |
            """)
    void rewritesTheLinkAndNoOtherByte(String html, String rewritten) {
        byte[] page = (BEFORE + html + AFTER).getBytes(StandardCharsets.ISO_8859_1);

        byte[] result = new LinkRewriter().apply(Configured.resource("/shop/list?page=1"), Headers.NONE, page);

        assertThat(new String(result, StandardCharsets.ISO_8859_1))
                .isEqualTo(BEFORE + Objects.requireNonNullElse(rewritten, html) + AFTER);
    }

    @Test
    void aRewrittenFormEndsAtItsTypeBPage() {
        try (var site = new CachedSite("http.rewrite-links: true")) {
            site.origin =
                    (request, response) -> CachedSite.page(response, "<form action=/search>", "ETag", "\"origin\"");
            assertThat(site.get("/").shows("action=/search!.html").header("ETag"))
                    .isNotEqualTo("\"origin\"");

            String location = site.get("/search!.html?q=tea").hasStatus(307).header("Location");

            assertThat(location).isEqualTo(site.visitor().url("/search!q=tea.html"));
        }
    }
}
