package dev.freshet.peer;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.freshet.http.Body;
import dev.freshet.http.StoredResponse;
import dev.freshet.mesh.Edition;
import dev.freshet.store.Page;
import dev.freshet.store.PageStore;
import dev.freshet.url.Eurl;
import dev.freshet.web.Copy;
import java.util.Optional;

/** Finds this edge's shared pages by their bytes. It keeps none in memory that the store has let go. */
final class Shelf {
    /** The digest is the one that every stored response has already: the first half of its SHA-256. */
    private record Key(Eurl page, String digest) {}

    private final Cache<Key, Page> pages = Caffeine.newBuilder().weakValues().build();
    private final PageStore store;

    Shelf(PageStore store) {
        this.store = store;
    }

    void add(Page page) {
        pages.put(new Key(page.resource().url().eurl(), responseOf(page).originDigest()), page);
    }

    Optional<byte[]> find(Edition edition) {
        return Optional.ofNullable(pages.getIfPresent(new Key(edition.page(), Body.digest(edition.sha256()))))
                .filter(store::holds)
                .map(page -> responseOf(page).body().plain())
                .filter(body -> body.length == edition.length());
    }

    private static StoredResponse responseOf(Page page) {
        return ((Copy) page.content()).response();
    }
}
