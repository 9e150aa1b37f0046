package dev.freshet.upstream;

import dev.freshet.broadcast.ReportSource;
import dev.freshet.cache.CacheListener;
import dev.freshet.cache.CacheManager;
import dev.freshet.chore.Chore;
import dev.freshet.config.EdgeProperties;
import dev.freshet.core.Ticker;
import dev.freshet.lease.Counters;
import dev.freshet.lease.Registers;
import dev.freshet.lease.Tallies;
import dev.freshet.prefetch.BroadcastList;
import java.security.SecureRandom;
import java.util.Objects;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Registration, pushes and the broadcast list. Without a secret none of it exists. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnProperty("freshet.edge.secret")
class RegistrationConfiguration {
    private static final int MAX_REQUESTED = 4_096;

    @Bean
    Secret freshetEdgeSecret(EdgeProperties settings) {
        return new Secret(Objects.requireNonNull(settings.secret()));
    }

    @Bean
    Registrar freshetRegistrar(EdgeProperties settings, ReportSource source, Ticker ticker) {
        SecureRandom tokens = new SecureRandom();
        Counters counters = switch (settings.counting()) {
            case STATEFUL ->
                new Registers(
                        settings.lease(), settings.maxEdges(), settings.maxRegistered(), ticker, tokens::nextLong);
            case STATELESS -> new Tallies(settings.lease(), settings.maxRegistered(), ticker, tokens.nextLong());
        };
        return new Registrar(counters, source);
    }

    /** At a gateway the Cache Manager feeds it; an edge has none, and does so itself. */
    @Bean
    Outdated freshetOutdated(ObjectProvider<CacheManager> manager) {
        Outdated outdated = new Outdated();
        manager.ifAvailable(cache -> cache.addListener(new CacheListener() {
            @Override
            public void dropped(Drop drop) {
                outdated.dropped(drop.page(), drop.cause());
            }
        }));
        return outdated;
    }

    @Bean
    BroadcastList freshetBroadcastList() {
        return new BroadcastList(MAX_REQUESTED);
    }

    /** An edge that reconnects leaves its old question waiting for a while, hence twice the edges. */
    @Bean
    Rounds freshetRounds(EdgeProperties settings) {
        return new Rounds(2 * settings.maxEdges());
    }

    @Bean
    Chore freshetPushing(
            EdgeProperties settings,
            Registrar registrar,
            BroadcastList requests,
            Outdated outdated,
            Refiller refiller,
            Rounds rounds) {
        return new Chore("push", new Pusher(settings, registrar, requests, outdated, refiller, rounds)::round);
    }

    @Bean
    ServletRegistrationBean<EdgeServlet> freshetEdgeServlet(
            Secret secret, Registrar registrar, BroadcastList requests, Rounds rounds) {
        return new ServletRegistrationBean<>(
                new EdgeServlet(secret, registrar, requests, rounds),
                Messages.POLL,
                Messages.REQUEST,
                Messages.LIST,
                Messages.RELEASE);
    }
}
