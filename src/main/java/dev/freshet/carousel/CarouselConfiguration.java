package dev.freshet.carousel;

import dev.freshet.broadcast.Answers;
import dev.freshet.broadcast.ReportSource;
import dev.freshet.cache.CacheListener;
import dev.freshet.cache.CacheManager;
import dev.freshet.chore.Chore;
import dev.freshet.cluster.OnKafka;
import dev.freshet.config.GeoProperties;
import dev.freshet.core.SetupException;
import dev.freshet.core.Ticker;
import dev.freshet.geo.Area;
import dev.freshet.geo.AreaLog;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Schedule;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Primary;

/** The gateway's reports by area. Unless they are enabled, none of this exists. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnBooleanProperty("freshet.geo.enabled")
@EnableConfigurationProperties(GeoProperties.class)
public class CarouselConfiguration {
    /** Before any bean is made, so that this is the error that shows. */
    @Bean
    @Conditional(OnKafka.class)
    static BeanFactoryPostProcessor freshetNoAreasOnKafka() {
        return beans -> {
            throw new SetupException("Reports by area need a single gateway, since Kafka does not carry the places of"
                    + " other nodes' pages; leave out freshet.geo.enabled or freshet.kafka.bootstrap-servers.");
        };
    }

    @Bean
    @Primary
    AreaLog freshetAreaLog(ReportLog log, Schedule schedule, Ticker ticker) {
        return new AreaLog(log, schedule, ticker);
    }

    @Bean
    Surveyor freshetSurveyor(GeoProperties settings, CacheManager manager, AreaLog log) {
        Surveyor surveyor = new Surveyor(settings.firstPlan());
        if (settings.adjust()) {
            manager.addListener(surveyor);
        }
        manager.addListener(new CacheListener() {
            @Override
            public void dropped(Drop drop) {
                log.locate(drop.stamp(), PagePlace.of(drop.page()).orElse(null));
            }
        });
        return surveyor;
    }

    @Bean
    Chore freshetAdjusting(Surveyor surveyor) {
        return new Chore("area-grid", surveyor::adjust);
    }

    @Bean
    Audience<Subscription> freshetRangeAudience(GeoProperties settings) {
        return new Audience<>(settings.maxListeners());
    }

    @Bean
    Audience<Area> freshetCarouselAudience(GeoProperties settings) {
        return new Audience<>(settings.maxListeners());
    }

    @Bean
    Chore freshetPushingRanges(AreaLog log, Surveyor surveyor, Audience<Subscription> audience, Ticker ticker) {
        Chore pushing = new Chore("area-ranges", new RangePusher(surveyor, audience, ticker)::push);
        log.onChange(pushing::wake);
        audience.onRoom(pushing::wake);
        return pushing;
    }

    @Bean
    @Nullable
    Transmitter freshetTransmitter(GeoProperties settings) throws IOException {
        return settings.destinations().isEmpty()
                ? null
                : new Transmitter(settings.destinations(), new Seal(Objects.requireNonNull(settings.secret())));
    }

    @Bean
    Chore freshetCarousel(
            GeoProperties settings,
            AreaLog log,
            Surveyor surveyor,
            Audience<Area> audience,
            Optional<Transmitter> udp) {
        Chore turning = new Chore(
                "carousel",
                new Carousel(log, surveyor, audience, udp, settings.rate().toBytes())::turn);
        audience.onRoom(turning::wake);
        return turning;
    }

    @Bean
    ServletRegistrationBean<AreaServlet> freshetAreaServlet(
            AreaLog log,
            Surveyor surveyor,
            ReportSource ordinary,
            Answers answers,
            Audience<Subscription> ofRanges,
            Audience<Area> ofCarousel) {
        var registration = new ServletRegistrationBean<>(
                new AreaServlet(log, surveyor, ordinary, answers, ofRanges, ofCarousel),
                AreaServlet.POLL,
                AreaServlet.STREAM,
                AreaServlet.CAROUSEL,
                AreaServlet.PLAN);
        registration.setName("freshetAreas");
        registration.setAsyncSupported(true);
        return registration;
    }
}
