package dev.freshet.http;

import com.google.common.base.Ascii;
import dev.freshet.core.Headers;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a request header could do to a page, judged by its name. Origins seldom name these in {@code Vary}. */
enum HeaderRole {
    /** It says who is asking. */
    CREDENTIAL,
    /** It makes some frameworks answer for another method or URL. */
    OVERRIDE,
    /** It changes the links in a page, or asks for a part or another form of it, and so belongs in its key. */
    STEERING,
    PLAIN;

    private static final Pattern CREDENTIALS = Pattern.compile(
            "auth(?!or$|ority)|token|api-?key|access-key|subscription-key|functions-key|session|secret|passw|jwt|oidc|credential"
                    + "|principal|client-cert|ssl-client|(^|-)user(-?(id|name|email|login))?$|forwarded-(email|groups)"
                    + "|bearer|signature|(^|-)(key|email|roles?|groups)$");
    private static final Pattern OVERRIDES = Pattern.compile(
            "x-(http-method(-override)?|method-override|(original|rewrite|override)-ur[il]|middleware-.*)");
    private static final Pattern STEERS = Pattern.compile("accept|forwarded|x-forwarded-(?!for$).*|x-(original-)?host"
            + "|x-http-host-override|x-(url-)?scheme|x-script-name|front-end-https|x-requested-with|x-pjax.*|x-inertia.*"
            + "|hx-(request|boosted|target)|turbo-frame|rsc|range|prefer|accept-(profile|version)|(x-)?api-version"
            + "|(.*-)?(tenant|org|organi[sz]ation|account|customer|workspace)(-?(id|name|slug))?");

    /** Real traffic has a few dozen names. Further ones are judged each time. */
    private static final int MAX_REMEMBERED = 1024;

    private static final Map<String, HeaderRole> remembered = new ConcurrentHashMap<>();

    static HeaderRole of(String name) {
        HeaderRole role = remembered.get(name);
        if (role == null) {
            role = judge(Ascii.toLowerCase(name));
            if (remembered.size() < MAX_REMEMBERED) {
                remembered.put(name, role);
            }
        }
        return role;
    }

    /** The name of the first header with this role. */
    @Nullable
    String firstIn(Headers headers) {
        for (Headers.Field field : headers.fields()) {
            if (of(field.name()) == this) {
                return field.name();
            }
        }
        return null;
    }

    private static HeaderRole judge(String name) {
        // CGI and its heirs read X_Name as X-Name, so such a name can pose as any other.
        String dashed = name.replace('_', '-');
        if (OVERRIDES.matcher(dashed).matches()) {
            return OVERRIDE;
        }
        if (!dashed.startsWith("sec-") && CREDENTIALS.matcher(dashed).find()) {
            return CREDENTIAL;
        }
        return !dashed.equals(name) || STEERS.matcher(name).matches() ? STEERING : PLAIN;
    }
}
