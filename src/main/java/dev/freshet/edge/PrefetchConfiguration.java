package dev.freshet.edge;

import dev.freshet.chore.Chore;
import dev.freshet.config.PrefetchProperties;
import dev.freshet.core.Ticker;
import dev.freshet.lease.Holdings;
import dev.freshet.prefetch.Demand;
import dev.freshet.upstream.Outdated;
import dev.freshet.upstream.Refiller;
import dev.freshet.web.Refills;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** What an edge needs only if it registers or prefetches. A plain one counts nothing on a hit. */
@Configuration(proxyBeanMethods = false)
@Conditional(PrefetchConfiguration.Wanted.class)
class PrefetchConfiguration {
    @Bean
    Demand<Refills.Name> freshetDemand(PrefetchProperties settings, Holdings holdings, Ticker ticker) {
        return new Demand<>(Holdings.MAX_PAGES, settings.forgetAfter(), ticker, Interests.registeredIn(holdings));
    }

    @Bean
    Interests freshetInterests(Demand<Refills.Name> demand, ObjectProvider<Outdated> outdated, Replica replica) {
        Interests interests = new Interests(demand, outdated.getIfAvailable());
        replica.watch(interests);
        return interests;
    }

    @Bean
    Prefetcher freshetPrefetcher(
            PrefetchProperties settings,
            Demand<Refills.Name> demand,
            Replica replica,
            Upstream upstream,
            Polls polls,
            CatchUp catchUp,
            Refiller refiller,
            Ticker ticker) {
        return new Prefetcher(settings, demand, replica, upstream, polls, catchUp, refiller, ticker);
    }

    @Bean
    Chore freshetPrefetching(Prefetcher prefetcher) {
        return new Chore("prefetch", prefetcher::prefetch);
    }

    @Bean
    Chore freshetTakingPushes(Prefetcher prefetcher) {
        return new Chore("edge-pushes", prefetcher::takePushes);
    }

    @Bean
    Chore freshetAging(PrefetchProperties settings, Demand<Refills.Name> demand) {
        return new Chore("prefetch-cycle", () -> {
            demand.endCycle();
            return settings.cycle();
        });
    }

    static final class Wanted implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            PrefetchProperties.Scheme policy = Binder.get(context.getEnvironment())
                    .bind("freshet.prefetch.policy", PrefetchProperties.Scheme.class)
                    .orElseGet(() -> PrefetchProperties.Scheme.OFF);
            return policy != PrefetchProperties.Scheme.OFF
                    || context.getEnvironment().containsProperty("freshet.edge.secret");
        }
    }
}
