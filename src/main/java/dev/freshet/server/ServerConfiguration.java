package dev.freshet.server;

import dev.freshet.config.FreshetProperties;
import dev.freshet.config.ProxyProperties;
import dev.freshet.config.ServerProperties;
import dev.freshet.config.TlsProperties;
import dev.freshet.core.SetupException;
import dev.freshet.proxy.OriginProxy;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.springframework.boot.autoconfigure.condition.AnyNestedCondition;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.context.WebApplicationContext;

/** What every node has, whatever its role. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties({
    FreshetProperties.class,
    ServerProperties.class,
    TlsProperties.class,
    ProxyProperties.class
})
class ServerConfiguration {
    @Bean
    Ports ports(FreshetProperties freshet, ServerProperties server, TlsProperties tls, ProxyProperties proxy) {
        if (freshet.dataDir() != null) {
            requireWritable(freshet.dataDir());
        }
        return new Ports(freshet, server, tls, proxy);
    }

    @Bean
    @Conditional(HasOrigin.class)
    OriginProxy originProxy(FreshetProperties freshet, ProxyProperties proxy, Ports ports) {
        URI origin = Objects.requireNonNull(freshet.origin() == null ? freshet.upstream() : freshet.origin());
        boolean here =
                "localhost".equals(origin.getHost()) || ports.uri().getHost().equals(origin.getHost());
        if (here && origin.getPort() == ports.port()) {
            throw new SetupException("Freshet would send every request to itself at " + ports.uri()
                    + "; give --port a number other than that of the origin or upstream.");
        }
        return new OriginProxy(origin, proxy);
    }

    @Bean
    Listeners listeners(WebApplicationContext context, Ports ports, ServerProperties server) {
        return new Listeners(context, ports, server);
    }

    private static void requireWritable(Path directory) {
        try {
            if (!Files.isDirectory(directory)) {
                Files.createDirectories(directory);
            }
            Files.delete(Files.createTempFile(directory, "probe", null));
        } catch (IOException e) {
            throw new SetupException(
                    "Freshet cannot write to " + directory
                            + "; give --data-dir a directory that this user may write to.",
                    e);
        }
    }

    static final class HasOrigin extends AnyNestedCondition {
        HasOrigin() {
            super(ConfigurationPhase.REGISTER_BEAN);
        }

        @ConditionalOnProperty("freshet.origin")
        static final class Gateway {}

        @ConditionalOnProperty("freshet.upstream")
        static final class Edge {}
    }
}
