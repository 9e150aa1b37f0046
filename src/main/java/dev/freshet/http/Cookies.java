package dev.freshet.http;

import com.google.common.base.Splitter;
import dev.freshet.core.Headers;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The names of cookies. Their values are never looked at. */
final class Cookies {
    /** Set and read by scripts of analytics, advertising and bot-detection services, not by the site. */
    static final List<String> ANALYTICS = List.of(
            "_ga",
            "_ga_*",
            "_gid",
            "_gat",
            "_gat_*",
            "_gac_*",
            "_gcl_*",
            "_dc_gtm_*",
            "__utm*",
            "__gads",
            "__gpi",
            "_fbp",
            "_fbc",
            "_hj*",
            "_pk_*",
            "_clck",
            "_clsk",
            "_uetsid",
            "_uetvid",
            "_ym_*",
            "_ttp",
            "_pin_unauth",
            "ajs_anonymous_id",
            "ajs_user_id",
            "mp_*_mixpanel",
            "ph_*_posthog",
            "AMCV_*",
            "AMCVS_*",
            "__hstc",
            "__hssc",
            "__hssrc",
            "hubspotutk",
            "__cf_bm",
            "_cfuvid",
            "cf_clearance");

    private static final Splitter PAIRS = Splitter.on(';').trimResults().omitEmptyStrings();
    /** Some servers also end a cookie at a comma or a space, so a second one could hide in a value. */
    private static final Pattern HIDDEN = Pattern.compile("[,\\s]([^,\\s=]++)=");

    private static final String NAMELESS = "(nameless)";

    private Cookies() {}

    static List<String> sentWith(Headers request) {
        if (!request.has("Cookie")) {
            return List.of();
        }
        List<String> names = new ArrayList<>();
        for (String line : request.all("Cookie")) {
            for (String pair : PAIRS.split(line)) {
                names.add(nameOf(pair));
                if (pair.indexOf(',') >= 0) {
                    HIDDEN.matcher(pair).results().forEach(hidden -> names.add(hidden.group(1)));
                }
            }
        }
        return names;
    }

    static List<String> setBy(Headers response) {
        return response.all("Set-Cookie").stream().map(Cookies::nameOf).toList();
    }

    static String nameOf(String cookie) {
        String pair = Fields.before(cookie, ';');
        return pair.contains("=") ? Fields.before(pair, '=') : NAMELESS;
    }
}
