package dev.freshet.library;

import dev.freshet.api.Freshet;
import dev.freshet.cache.CacheManager;

/** The application's handle on the cache. */
record EmbeddedFreshet(CacheManager manager, RequestThreads threads) implements Freshet {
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
        return manager.purge(page -> page.resource().url().typeA().startsWith(prefix));
    }

    @Override
    public int purgeTable(String table) {
        return manager.purgeTable(table);
    }

    @Override
    public int purgeAll() {
        return manager.purgeAll();
    }
}
