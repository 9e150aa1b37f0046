package dev.freshet.sim.adhoc;

import dev.freshet.core.Headers;
import dev.freshet.http.CacheStatus;
import dev.freshet.http.Outline;
import dev.freshet.http.StoredHeaders;
import dev.freshet.mesh.Edition;
import dev.freshet.report.Stamp;

/** The bytes of a validation, which in Freshet is a request for an outline. */
final class Validation {
    private Validation() {}

    static int requestBytes(int page) {
        return ("GET /page?id=" + page + " HTTP/1.1\r\nHost: site.example\r\n" + Outline.HEADER + ": " + Outline.VERSION
                        + "\r\n\r\n")
                .length();
    }

    static int answerBytes(Item item) {
        Edition edition = item.edition();
        Headers headers = Headers.NONE
                .plus(StoredHeaders.EURL, edition.page().toString())
                .plus(StoredHeaders.STAMP, new Stamp(0, item.version()).toString());
        int outline = new Outline(200, edition.length(), edition.sha256(), headers).encode().length;
        String head = "HTTP/1.1 " + Outline.STATUS + " IM Used\r\n" + CacheStatus.HEADER + ": " + CacheStatus.HIT
                + "\r\n" + Outline.HEADER + ": " + Outline.VERSION + "\r\nContent-Length: " + outline + "\r\n\r\n";
        return head.length() + outline;
    }
}
