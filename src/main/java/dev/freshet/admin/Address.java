package dev.freshet.admin;

import com.google.common.net.PercentEscaper;
import dev.freshet.admin.api.ApiException;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A page as an operator names it: a path, which stands for every host, or a whole URL; of type A or B.
 * The scheme is left out, since Freshet may see another than the visitor does.
 */
record Address(@Nullable String host, PageUrl url) {
    private static final Pattern FORM =
            Pattern.compile("(?:(?i:https?)://([\\w.:\\[\\]-]+)(?=[/?#]|$)|(?=/))([^#\\p{Cntrl}]*)(?:#.*)?");

    /** Encodes what a browser would: spaces, and all that is not ASCII. */
    private static final PercentEscaper AS_SENT = new PercentEscaper("!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~", false);

    static Address parse(String text) {
        Matcher form = FORM.matcher(text);
        if (!form.matches() || !StandardCharsets.UTF_8.newEncoder().canEncode(text)) {
            throw ApiException.badRequest("Give a path such as /product/1, or a whole http or https URL.");
        }
        String target = AS_SENT.escape(form.group(2));
        String host = form.group(1);
        return new Address(
                host == null ? null : host.toLowerCase(Locale.ROOT),
                PageUrl.ofTarget(target.startsWith("/") ? target : "/" + target));
    }

    boolean names(Resource page) {
        return page.url().equals(url) && hosts(page);
    }

    boolean hosts(Resource page) {
        return page.isOn(host);
    }
}
