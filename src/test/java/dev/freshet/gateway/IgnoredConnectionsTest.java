package dev.freshet.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.capture.Sender;
import dev.freshet.config.IgnoredConnectionsProperties;
import java.util.List;
import org.junit.jupiter.api.Test;

class IgnoredConnectionsTest {
    private static IgnoredConnections of(String role, String application, String address) {
        return new IgnoredConnections(
                new IgnoredConnectionsProperties(List.of(role), List.of(application), List.of(address)));
    }

    @Test
    void anyOneNameIsEnough() {
        assertThat(of("jobs", "sidekiq*", "10.1.0.0/16"))
                .accepts(
                        Sender.opened("jobs", ""),
                        Sender.opened("site", "10.1.2.3"),
                        Sender.opened("site", "").named("sidekiq 7.2 [0 of 5 busy]", List.of()))
                .rejects(Sender.opened("site", "10.2.0.1"), Sender.opened("jobs2", "::1"), Sender.UNKNOWN);
    }

    @Test
    void aNameThatWouldMatchEveryConnectionIsRefused() {
        assertThatThrownBy(() -> of("*", "a", "::1")).hasMessageContaining("ignore-connections.roles");
        assertThatThrownBy(() -> of("a", "", "::1")).hasMessageContaining("ignore-connections.applications");
        assertThatThrownBy(() -> of("a", "a", "0.0.0.0/0")).hasMessageContaining("ignore-connections.addresses");
        assertThatThrownBy(() -> of("a", "a", "worker.test")).hasMessageContaining("worker.test");
    }
}
