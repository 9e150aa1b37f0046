package dev.freshet.phone;

import com.google.common.primitives.Bytes;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Range;
import org.jsoup.parser.Parser;

/** Adds the script tag to a page, and changes no other byte. */
final class ScriptTag {
    static final String SOURCE = "/_freshet/page.js";

    private static final byte[] TAG =
            ("<script src=\"" + SOURCE + "\" defer></script>").getBytes(StandardCharsets.US_ASCII);
    private static final String BYTE_ORDER_MARK = "\u00ef\u00bb\u00bf";

    private ScriptTag() {}

    /** Leaves alone fragments, pages that have the tag, and those in a character set that is not built on ASCII. */
    static byte[] addTo(byte[] html) {
        // One character for each byte, so that positions in the text are positions in the body.
        String text = new String(html, StandardCharsets.ISO_8859_1);
        if (text.startsWith(BYTE_ORDER_MARK)) {
            text = "   " + text.substring(BYTE_ORDER_MARK.length());
        }
        Document page = Jsoup.parse(text, Parser.htmlParser().setTrackPosition(true));
        int at = place(page);
        boolean elsewhere = page.selectFirst("base[href*=//]") != null;
        if (at < 0 || elsewhere || page.selectFirst("script[src$=" + SOURCE + "]") != null) {
            return html;
        }
        return Bytes.concat(Arrays.copyOf(html, at), TAG, Arrays.copyOfRange(html, at, html.length));
    }

    /** The end of the head, which keeps a charset declaration within the first kilobyte. */
    private static int place(Document page) {
        Element head = page.head();
        boolean whole = page.documentType() != null
                || isWritten(head.sourceRange())
                || isWritten(page.body().sourceRange());
        if (!whole) {
            return -1;
        }
        if (isWritten(head.endSourceRange())) {
            return head.endSourceRange().startPos();
        }
        return page.body().sourceRange().isTracked() ? page.body().sourceRange().startPos() : -1;
    }

    private static boolean isWritten(Range tag) {
        return tag.isTracked() && !tag.isImplicit();
    }
}
