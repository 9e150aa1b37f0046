package dev.freshet.refresh;

import dev.freshet.cache.CacheManager;
import dev.freshet.chore.Chore;
import dev.freshet.config.RefreshProperties;
import dev.freshet.core.Ticker;
import dev.freshet.upstream.Refiller;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The refresh, at a gateway whose {@code freshet.refresh.rate} is above zero. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(RefreshProperties.class)
public class RefreshConfiguration {
    @Bean
    @Nullable
    Chore freshetRefresh(RefreshProperties settings, CacheManager manager, Refiller refiller, Ticker ticker) {
        if (settings.rate() == 0) {
            return null;
        }
        Refresher refresher = new Refresher(settings, refiller, ticker);
        manager.addListener(refresher);
        return refresher.chore;
    }
}
