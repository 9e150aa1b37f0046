package dev.freshet.http;

import com.google.common.primitives.Bytes;
import dev.freshet.core.Headers;
import dev.freshet.url.Resource;
import java.util.Set;

/**
 * A response as it is kept.
 *
 * @param originDigest the {@linkplain Body#digest digest} of the origin's uncoded body, before any rewriting
 * @param revalidates whether the origin may be asked if it still holds. A page that ran SQL is
 *     rendered anew instead, since a 304 does not show what the page reads.
 * @param isPublic whether it may also answer requests that have credentials
 */
public record StoredResponse(
        int status,
        Headers headers,
        Body body,
        String originDigest,
        Variant variant,
        Freshness freshness,
        boolean revalidates,
        boolean isPublic) {

    /** Is this the response that a request asks for, fresh or not? */
    public boolean answers(Request request, Resource resource, boolean personal) {
        return (personal ? isPublic : !variant.personal()) && variant.fits(request, resource, personal);
    }

    /** Whether a web server that sends the body as a {@code .html} file to any stranger would do no wrong. */
    public boolean fitsStaticFile() {
        boolean sameForStrangers =
                variant.key().isEmpty() && Set.of("cookie", "authorization").containsAll(variant.names());
        String type = Fields.mediaType(headers);
        boolean safeAsHtml =
                type.equals("text/html") || (type.equals("text/plain") && !Bytes.contains(body.plain(), (byte) '<'));
        return status == 200 && sameForStrangers && safeAsHtml && !headers.has("Content-Disposition");
    }
}
