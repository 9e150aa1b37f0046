package dev.freshet.edge;

import dev.freshet.carousel.Receiver;
import dev.freshet.carousel.Seal;
import dev.freshet.config.EdgeProperties;
import dev.freshet.config.FreshetProperties;
import dev.freshet.config.GeoProperties;
import dev.freshet.core.SetupException;
import dev.freshet.geo.Area;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Primary;

/** What an edge needs only if it is given an area. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnProperty("freshet.area")
@EnableConfigurationProperties({FreshetProperties.class, GeoProperties.class})
class AreaConfiguration {
    @Bean
    District freshetDistrict(FreshetProperties freshet, GeoProperties settings, EdgeProperties edge, Replica replica) {
        if (edge.secret() != null) {
            throw new SetupException("An edge with an area cannot register, since registered edges get the full"
                    + " reports; leave out --area or freshet.edge.secret.");
        }
        Area area = Area.parse(Objects.requireNonNull(freshet.area())).orElseThrow();
        District district = new District(area, settings, replica);
        replica.watch(district);
        return district;
    }

    @Bean
    @Nullable
    Receiver freshetReceiver(GeoProperties settings) {
        return settings.listen() == GeoProperties.Listen.UDP
                ? new Receiver(
                        Objects.requireNonNull(settings.udpAddress()),
                        new Seal(Objects.requireNonNull(settings.secret())))
                : null;
    }

    @Bean
    @Primary
    Channel freshetAreaChannel(
            District district,
            Replica replica,
            Upstream upstream,
            GeoProperties settings,
            Optional<Receiver> receiver) {
        return new AreaChannel(district, replica, upstream, settings.listen(), receiver);
    }

    @Bean
    SmartInitializingSingleton freshetWidening(District district, Follower follower) {
        return () -> district.onWidening(follower.polling()::wake);
    }
}
