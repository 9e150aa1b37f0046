package dev.freshet.web;

import dev.freshet.core.Headers;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Attribute;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Range;
import org.jsoup.parser.Parser;

/**
 * Rewrites the site's own links and GET forms to type B. The page is parsed only to find them, and every
 * other byte stays as it was. A link that a browser or a server might spell differently in a path is left
 * in type A, which names the same page.
 */
public final class LinkRewriter implements BodyTransform {
    /** What browsers send unchanged in both a path and a query, less what servers refuse or cut off in a path. */
    private static final Pattern SAFE = Pattern.compile("[-\\w.~!$&()*+,=:@/?%]*");

    private static final Pattern REFUSED_ESCAPE = Pattern.compile("(?i)%(2f|5c|25|3b|[01].|7f|(?!\\p{XDigit}{2}))");
    private static final Pattern REFERENCE = Pattern.compile(
            "(?<site>(?:[a-zA-Z][-a-zA-Z0-9+.]*:)?//[^/?#]*|[a-zA-Z][-a-zA-Z0-9+.]*:)?(?<path>[^?#]*)(?:\\?(?<query>[^#]*))?(?<fragment>#.*)?");

    private record Edit(int end, String text) {}

    @Override
    public byte[] apply(Resource page, Headers response, byte[] html) {
        // One char for each byte, so that positions are offsets whatever the page's own character set.
        String source = new String(html, StandardCharsets.ISO_8859_1);
        Document document = Jsoup.parse(source, "", Parser.htmlParser().setTrackPosition(true));
        if (document.selectFirst("base[href]") != null) {
            return html; // relative links may then lead to another site
        }
        // By position, since the parser repeats a link that is left open across paragraphs.
        Map<Integer, Edit> edits = new TreeMap<>();
        for (Element element : document.select("a[href], area[href], form[action]")) {
            boolean form = element.nameIs("form");
            Attribute attribute = element.attribute(form ? "action" : "href");
            if (attribute != null && (!form || isGet(element)) && !element.hasAttr("download")) {
                Range at = attribute.sourceRange().valueRange();
                if (at.isTracked() && at.startPos() < at.endPos()) {
                    typeB(attribute.getValue(), page, form)
                            .ifPresent(link ->
                                    edits.put(at.startPos(), new Edit(at.endPos(), link.replace("&", "&amp;"))));
                }
            }
        }
        StringBuilder out = new StringBuilder(source.length());
        int done = 0;
        for (Map.Entry<Integer, Edit> edit : edits.entrySet()) {
            out.append(source, done, edit.getKey()).append(edit.getValue().text());
            done = edit.getValue().end();
        }
        return edits.isEmpty()
                ? html
                : out.append(source, done, source.length()).toString().getBytes(StandardCharsets.ISO_8859_1);
    }

    static boolean survivesInAPath(String text) {
        return SAFE.matcher(text).matches() && !REFUSED_ESCAPE.matcher(text).find();
    }

    private static boolean isGet(Element form) {
        return form.attr("method").isEmpty() || form.attr("method").equalsIgnoreCase("get");
    }

    private static Optional<String> typeB(String link, Resource page, boolean form) {
        Matcher parts = REFERENCE.matcher(link);
        if (!parts.matches()) {
            return Optional.empty();
        }
        String site = Objects.requireNonNullElse(parts.group("site"), "");
        String fragment = Objects.requireNonNullElse(parts.group("fragment"), "");
        String query = parts.group("query");
        String path = parts.group("path");
        if (path.isEmpty()) {
            String own = page.url().path();
            path = site.isEmpty() ? "./" + own.substring(own.lastIndexOf('/') + 1) : "/";
        }
        String typeA = query == null ? path : path + "?" + query;
        boolean ours = site.isEmpty()
                || site.equalsIgnoreCase("//" + page.host())
                || site.equalsIgnoreCase(page.scheme() + "://" + page.host());
        boolean rewritable = (query != null || (form && !parts.group("path").isEmpty()))
                && survivesInAPath(typeA)
                && SAFE.matcher(fragment.replace("#", "")).matches()
                && !path.matches("(.*/)?\\.\\.?|.*/_freshet/.*")
                && PageUrl.ofTarget(path).typeA().equals(path);
        return ours && rewritable ? Optional.of(site + new PageUrl(typeA).typeB() + fragment) : Optional.empty();
    }
}
