package dev.freshet.audit;

import dev.freshet.cache.CacheManager;
import dev.freshet.cache.SecondLooks;
import dev.freshet.change.ChangeFeed;
import dev.freshet.chore.Chore;
import dev.freshet.config.AdminProperties;
import dev.freshet.config.AuditProperties;
import dev.freshet.config.FreshetProperties;
import dev.freshet.config.HttpProperties;
import dev.freshet.core.Ticker;
import dev.freshet.store.Page;
import dev.freshet.store.PageStore;
import dev.freshet.url.Resource;
import dev.freshet.web.OutcomeListener;
import dev.freshet.web.Oversight;
import dev.freshet.web.Probe;
import dev.freshet.web.Rendering;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The auditor and shadow mode, given the cache and an {@link OwnAddress}. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties({
    AdminProperties.class,
    AuditProperties.class,
    FreshetProperties.class,
    HttpProperties.class
})
public class AuditConfiguration {
    @Bean
    Prober freshetProber(OwnAddress address, HttpProperties http) {
        return new Prober(address::uri, maxBody(http));
    }

    @Bean
    Examiner freshetExaminer(
            Prober prober, CacheManager manager, ChangeFeed feed, AuditProperties audit, HttpProperties http) {
        return new Examiner(prober, manager, feed, audit, maxBody(http));
    }

    @Bean
    Probation freshetProbation(AuditProperties audit, Ticker ticker) {
        return new Probation(audit.probation(), audit.probationLifetime(), ticker);
    }

    @Bean
    Auditor freshetAuditor(
            AuditProperties audit,
            Examiner examiner,
            CacheManager manager,
            Probation probation,
            Ticker ticker,
            AdminProperties admin) {
        return new Auditor(
                audit.enabled(),
                examiner,
                manager,
                probation,
                new Findings(Clock.systemUTC(), ticker, admin.showValues()));
    }

    @Bean
    @ConditionalOnBooleanProperty(name = "freshet.audit.enabled", matchIfMissing = true)
    Rounds freshetAuditRounds(
            Auditor auditor, Examiner examiner, PageStore store, AuditProperties audit, Ticker ticker) {
        return new Rounds(auditor, examiner, store, audit.interval(), ticker);
    }

    @Bean
    @ConditionalOnBooleanProperty(name = "freshet.audit.enabled", matchIfMissing = true)
    Chore freshetAuditing(Rounds rounds) {
        return new Chore("audit", rounds::next);
    }

    @Bean
    @ConditionalOnBooleanProperty(name = "freshet.audit.enabled", matchIfMissing = true)
    Chore freshetSecondRenders(SecondLooks looks, Examiner examiner, Prober prober) {
        return new Chore("second-look", new SecondRenders(looks, examiner, prober)::next);
    }

    @Bean
    Shadow freshetShadow(FreshetProperties freshet, Examiner examiner, Ticker ticker, AdminProperties admin) {
        return new Shadow(freshet.shadow(), examiner, new Findings(Clock.systemUTC(), ticker, admin.showValues()));
    }

    @Bean
    @ConditionalOnBooleanProperty("freshet.shadow")
    OutcomeListener freshetShadowRequests(Shadow shadow) {
        LoggerFactory.getLogger(Shadow.class)
                .info("Shadow mode: every request goes to the origin, and nothing is served from the cache.");
        return outcome -> shadow.sawRequest();
    }

    @Bean
    Oversight freshetOversight(FreshetProperties freshet, Prober prober, Probation probation, Shadow shadow) {
        return new Oversight() {
            @Override
            public @Nullable Probe probeOf(HttpServletRequest request) {
                return prober.claim(request);
            }

            @Override
            public @Nullable Duration lifetimeCap(Resource resource) {
                return probation.lifetimeCap(resource.route());
            }

            @Override
            public boolean isShadow() {
                return freshet.shadow();
            }

            @Override
            public void wouldHit(Page page, @Nullable Rendering actual) {
                shadow.wouldHit(page, actual);
            }
        };
    }

    private static int maxBody(HttpProperties http) {
        return Math.toIntExact(http.maxBody().toBytes());
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "io.micrometer.core.instrument.MeterRegistry")
    static class WithMicrometer {
        @Bean
        Meters freshetAuditMeters(Auditor auditor, Shadow shadow, Probation probation) {
            return new Meters(auditor, shadow, probation);
        }
    }
}
