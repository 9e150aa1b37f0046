package dev.freshet.library;

import dev.freshet.api.Freshet;
import dev.freshet.cache.CacheManager;
import dev.freshet.cache.OtherNodes;
import dev.freshet.cache.Purge;

/** The application's handle on the cache. */
record EmbeddedFreshet(CacheManager manager, OtherNodes others, RequestThreads threads) implements Freshet {
    @Override
    public boolean isReady() {
        return manager.suspended() == null;
    }

    @Override
    public void doNotCache() {
        threads.decline(LibraryReason.DECLINED);
    }

    @Override
    public int purgePrefix(String prefix) {
        return purge(new Purge(Purge.Kind.PREFIX, null, prefix));
    }

    @Override
    public int purgeTable(String table) {
        return purge(Purge.ofTable(table));
    }

    @Override
    public int purgeAll() {
        return purge(Purge.ALL);
    }

    /** The application never waits for Kafka. */
    private int purge(Purge purge) {
        int pages = purge.applyTo(manager);
        var unused = others.tell(purge);
        return pages;
    }
}
