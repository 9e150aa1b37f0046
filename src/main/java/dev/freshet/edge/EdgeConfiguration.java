package dev.freshet.edge;

import dev.freshet.admin.AdminPortConfiguration;
import dev.freshet.broadcast.Answers;
import dev.freshet.broadcast.Broadcaster;
import dev.freshet.broadcast.DeliveryConfiguration;
import dev.freshet.cache.Tracker;
import dev.freshet.carousel.AreaRelay;
import dev.freshet.carousel.AreaServlet;
import dev.freshet.chore.Chore;
import dev.freshet.config.EdgeProperties;
import dev.freshet.config.PrefetchProperties;
import dev.freshet.core.Readiness;
import dev.freshet.core.Ticker;
import dev.freshet.lease.HandOff;
import dev.freshet.lease.Holdings;
import dev.freshet.lease.Renewal;
import dev.freshet.peer.MeshConfiguration;
import dev.freshet.phone.PhoneConfiguration;
import dev.freshet.proxy.Errands;
import dev.freshet.proxy.OriginProxy;
import dev.freshet.report.Schedule;
import dev.freshet.store.PageStore;
import dev.freshet.store.StoreConfiguration;
import dev.freshet.upstream.Secret;
import dev.freshet.upstream.UpstreamConfiguration;
import dev.freshet.web.HttpCacheConfiguration;
import java.net.URI;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The role of {@code edge}: the cache, kept fresh by its upstream's reports. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(PrefetchProperties.class)
@Import({
    StoreConfiguration.class,
    HttpCacheConfiguration.class,
    DeliveryConfiguration.class,
    PhoneConfiguration.class,
    UpstreamConfiguration.class,
    AdminPortConfiguration.class,
    PrefetchConfiguration.class,
    AreaConfiguration.class,
    MeshConfiguration.class
})
public class EdgeConfiguration {
    @Bean
    Replica freshetReplica(PageStore store, Schedule schedule, Ticker ticker) {
        return new Replica(store, schedule, new SleepAwareTicker(ticker, System::currentTimeMillis));
    }

    @Bean
    Upstream freshetUpstream(Errands errands, OriginProxy proxy, ObjectProvider<Secret> secret) {
        return new Upstream(errands, proxy, secret.getIfAvailable());
    }

    @Bean
    Channel freshetChannel(Replica replica, Upstream upstream) {
        return new FullChannel(replica, upstream);
    }

    @Bean
    CatchUp freshetCatchUp(Replica replica, Upstream upstream, Channel channel, Ticker ticker) {
        return new CatchUp(replica, upstream, channel, ticker);
    }

    /** Any edge may have readers with an area behind it. Whether they get an answer is up to the gateway. */
    @Bean
    ServletRegistrationBean<AreaRelay> freshetAreaRelay(Errands errands, Upstream upstream, Answers answers) {
        return new ServletRegistrationBean<>(
                new AreaRelay(errands, upstream::address, answers),
                AreaServlet.POLL,
                AreaServlet.STREAM,
                AreaServlet.CAROUSEL,
                AreaServlet.PLAN);
    }

    @Bean
    Tracker freshetTracker(Replica replica, Upstream upstream, CatchUp catchUp, Ticker ticker) {
        OwnWrites writes = new OwnWrites(replica, upstream, catchUp);
        return new EdgeTracker(replica, writes, ticker);
    }

    /** A doubted write stops hits for a moment, but is no reason for a load balancer to turn away. */
    @Bean
    Readiness freshetReadiness(Replica replica) {
        return replica::distrust;
    }

    @Bean
    Holdings freshetHoldings(EdgeProperties settings) {
        String name = Objects.requireNonNullElseGet(
                settings.name(), () -> "edge-" + HexFormat.of().toHexDigits(new SecureRandom().nextInt()));
        return new Holdings(name, Renewal.MAX_CLAIMS);
    }

    @Bean
    Polls freshetPolls(Replica replica, Upstream upstream, Channel channel, Holdings holdings, Ticker ticker) {
        return new Polls(replica, upstream, channel, holdings, ticker);
    }

    @Bean
    Follower freshetFollower(
            EdgeProperties settings,
            Replica replica,
            Upstream upstream,
            Channel channel,
            Polls polls,
            Broadcaster broadcaster,
            Ticker ticker) {
        replica.onNews(broadcaster::changed);
        List<URI> upstreams = Stream.concat(Stream.of(upstream.address()), settings.fallbacks().stream())
                .map(OriginProxy::checked)
                .distinct()
                .toList();
        return new Follower(
                replica, upstream, channel, polls, new HandOff<>(upstreams, settings.handOffAfter(), ticker), ticker);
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
