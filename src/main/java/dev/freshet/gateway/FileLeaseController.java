package dev.freshet.gateway;

import com.google.common.base.Ascii;
import dev.freshet.cache.CacheManager;
import dev.freshet.config.FreshetProperties;
import dev.freshet.core.Headers;
import dev.freshet.core.Ticker;
import dev.freshet.store.CacheDirectory;
import dev.freshet.store.Page;
import dev.freshet.store.PageStore;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import dev.freshet.web.Copy;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;

/**
 * Tells a web server on this machine that it may send a page's file, with which headers, and until when. A lease ends
 * no later than the trust in the last fence, so files stop with hits, even if this process is killed.
 */
@RestController
final class FileLeaseController {
    /** The headers that {@code config/nginx.conf} copies from a lease. */
    private static final Set<String> COPIED = Set.of(
            "content-type",
            "content-language",
            "content-security-policy",
            "cross-origin-opener-policy",
            "referrer-policy",
            "strict-transport-security",
            "vary",
            "x-content-type-options",
            "x-frame-options");

    /** Those that a file can do without. A page with a header of neither kind gets no lease. */
    private static final Pattern DISPENSABLE = Pattern.compile(
            "accept-ranges|age|cache-control|content-length|date|etag|expires|last-modified|server|via|x-powered-by|x-runtime|freshet-.*");

    private final CacheManager manager;
    private final PageStore store;
    private final CacheDirectory directory;
    private final Ticker ticker;
    private final boolean strict;

    FileLeaseController(
            CacheManager manager, PageStore store, CacheDirectory directory, Ticker ticker, FreshetProperties freshet) {
        this.manager = manager;
        this.store = store;
        this.directory = directory;
        this.ticker = ticker;
        this.strict = freshet.consistency() == FreshetProperties.Consistency.STRICT;
    }

    @GetMapping("/api/file-lease")
    ResponseEntity<Void> lease(
            @RequestHeader("Page-Scheme") String scheme,
            @RequestHeader("Page-Host") String host,
            @RequestHeader("Page-Target") String target) {
        // In this order: a file that a change before this fence failed to delete has made the directory unsound by now.
        Instant now = Instant.now();
        Duration trust = CacheManager.FENCE_TRUST.minus(manager.fenceAge());
        if (!strict && manager.suspended() == null && directory.sound()) {
            for (Page page : store.variants(new Resource(scheme, Ascii.toLowerCase(host), PageUrl.ofTarget(target)))) {
                long nanos = Math.min(trust.toNanos(), page.keepUntilNanos() - ticker.nanos());
                Optional<String> file = directory.nameOf(page);
                if (nanos > 0 && file.isPresent() && page.content() instanceof Copy copy) {
                    return grant(file.get(), copy.response().headers(), now.plusNanos(nanos));
                }
            }
        }
        return refusal();
    }

    private static ResponseEntity<Void> grant(String file, Headers page, Instant end) {
        var lease = ResponseEntity.noContent()
                .header("Freshet-File", file)
                .header("X-Accel-Expires", "@" + lastWholeSecond(end));
        Set<String> seen = new HashSet<>();
        for (Headers.Field field : page.fields()) {
            String name = Ascii.toLowerCase(field.name());
            if (!COPIED.contains(name)) {
                if (!DISPENSABLE.matcher(name).matches()) {
                    return refusal();
                }
            } else if (seen.add(name)) {
                lease.header("Page-" + name, String.join(", ", page.all(name)));
            }
        }
        return lease.build();
    }

    private static ResponseEntity<Void> refusal() {
        return ResponseEntity.status(403).build();
    }

    /** nginx keeps an answer through the whole of the second that it is given. */
    static long lastWholeSecond(Instant end) {
        return end.getEpochSecond() - 1;
    }
}
