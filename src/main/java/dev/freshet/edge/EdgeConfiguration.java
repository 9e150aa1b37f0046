package dev.freshet.edge;

import dev.freshet.broadcast.Broadcaster;
import dev.freshet.broadcast.DeliveryConfiguration;
import dev.freshet.cache.Tracker;
import dev.freshet.core.Readiness;
import dev.freshet.core.Ticker;
import dev.freshet.phone.PhoneConfiguration;
import dev.freshet.proxy.Errands;
import dev.freshet.proxy.OriginProxy;
import dev.freshet.report.Schedule;
import dev.freshet.store.PageStore;
import dev.freshet.store.StoreConfiguration;
import dev.freshet.upstream.Chore;
import dev.freshet.upstream.UpstreamConfiguration;
import dev.freshet.web.HttpCacheConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The role of {@code edge}: the cache, kept fresh by its upstream's reports. */
@Configuration(proxyBeanMethods = false)
@Import({
    StoreConfiguration.class,
    HttpCacheConfiguration.class,
    DeliveryConfiguration.class,
    PhoneConfiguration.class,
    UpstreamConfiguration.class
})
public class EdgeConfiguration {
    @Bean
    Replica freshetReplica(PageStore store, Schedule schedule, Ticker ticker) {
        return new Replica(store, schedule, ticker);
    }

    @Bean
    Upstream freshetUpstream(Errands errands, OriginProxy proxy) {
        return new Upstream(errands, proxy);
    }

    @Bean
    Tracker freshetTracker(Replica replica, Upstream upstream, Ticker ticker) {
        return new EdgeTracker(replica, new OwnWrites(replica, upstream, ticker), ticker);
    }

    /** A doubted write stops hits for a moment, but is no reason for a load balancer to turn away. */
    @Bean
    Readiness freshetReadiness(Replica replica) {
        return replica::distrust;
    }

    @Bean
    Follower freshetFollower(Replica replica, Upstream upstream, Broadcaster broadcaster) {
        replica.onNews(broadcaster::changed);
        return new Follower(replica, upstream);
    }

    @Bean
    Chore freshetPolling(Follower follower) {
        return follower.polling();
    }

    @Bean
    Chore freshetListening(Follower follower) {
        return follower.listening();
    }
}
