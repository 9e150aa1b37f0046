package dev.freshet.store;

import dev.freshet.config.CacheProperties;
import dev.freshet.core.Threads;
import dev.freshet.core.Ticker;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The store and its clock, which every kind of node has. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(CacheProperties.class)
public class StoreConfiguration implements AutoCloseable {
    /** Not a bean: an application would take an executor bean for its own. */
    private final ThreadPoolExecutor upkeep = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            Threads.named("store"),
            new ThreadPoolExecutor.DiscardPolicy());

    @Bean
    Ticker freshetTicker() {
        return Ticker.SYSTEM;
    }

    @Bean
    PageStore freshetPageStore(CacheProperties cache, Ticker ticker) {
        return new PageStore(cache.memoryBytes(), ticker, upkeep);
    }

    @Override
    public void close() {
        upkeep.shutdownNow();
    }
}
