package dev.freshet.library;

import jakarta.persistence.EntityManagerFactory;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.util.ClassUtils;

/** Warns of caches inside the application: a read that never reaches the database cannot be tracked. */
final class HiddenReads implements SmartInitializingSingleton {
    private static final Logger log = LoggerFactory.getLogger(HiddenReads.class);
    private static final String REMEDY =
            "so pages built from it can go stale. Turn it off, or call Freshet.doNotCache() or add a bypass rule for those pages.";

    private final ListableBeanFactory beans;

    HiddenReads(ListableBeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public void afterSingletonsInstantiated() {
        if (beans.getBeanNamesForType(CacheAspectSupport.class).length > 0) {
            log.warn("@Cacheable is enabled and hides reads from Freshet, {}", REMEDY);
        }
        if (ClassUtils.isPresent("org.hibernate.SessionFactory", getClass().getClassLoader())
                && Hibernate.caches(beans)) {
            log.warn("Hibernate's second-level cache is on and hides reads from Freshet, {}", REMEDY);
        }
    }

    /** Loaded only where Hibernate is. */
    private static final class Hibernate {
        static boolean caches(ListableBeanFactory beans) {
            return beans.getBeanProvider(EntityManagerFactory.class).stream().anyMatch(Hibernate::caches);
        }

        private static boolean caches(EntityManagerFactory factory) {
            try {
                return !factory.unwrap(SessionFactoryImplementor.class)
                        .getCache()
                        .getCacheRegionNames()
                        .isEmpty();
            } catch (RuntimeException anotherProviderOrNoCache) {
                return false;
            }
        }
    }
}
