package dev.freshet.peer;

import dev.freshet.chore.Chore;
import dev.freshet.config.HttpProperties;
import dev.freshet.config.MeshProperties;
import dev.freshet.config.PeerProperties;
import dev.freshet.config.ProxyProperties;
import dev.freshet.core.Ticker;
import dev.freshet.store.PageStore;
import dev.freshet.web.Detour;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Search among peers. Without a peer or a secret, none of it exists. */
@Configuration(proxyBeanMethods = false)
@Conditional(MeshConfiguration.Wanted.class)
@EnableConfigurationProperties({PeerProperties.class, MeshProperties.class})
public class MeshConfiguration {
    @Bean
    Mesh freshetMesh(
            PeerProperties peers,
            MeshProperties settings,
            HttpProperties http,
            ProxyProperties proxy,
            PageStore store,
            MeterRegistry registry,
            Ticker ticker) {
        return new Mesh(peers.peer(), settings, http, proxy, store, new MeshMeters(registry), ticker);
    }

    @Bean
    Detour freshetBorrower(Mesh mesh) {
        return mesh.borrower;
    }

    @Bean
    ServletRegistrationBean<MeshServlet> freshetMeshServlet(Mesh mesh) {
        return new ServletRegistrationBean<>(mesh.servlet, MeshServlet.PATH);
    }

    @Bean
    Chore freshetGreetings(Mesh mesh) {
        return new Chore("mesh-greetings", mesh.neighbours::greet);
    }

    static final class Wanted implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            Binder settings = Binder.get(context.getEnvironment());
            return settings.bind("freshet.mesh.secret", String.class).isBound()
                    || !settings.bind("freshet.peer", Bindable.listOf(String.class))
                            .orElseGet(List::of)
                            .isEmpty();
        }
    }
}
