package dev.freshet.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.admin.api.Guard;
import dev.freshet.config.AdminProperties;
import dev.freshet.config.ServerProperties;
import dev.freshet.core.SetupException;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

class AdminPortTest {
    /** Makes the filter as a start would, without opening any port. */
    static Object guardFilter(Map<String, String> settings) {
        var binder = new Binder(new MapConfigurationPropertySource(settings));
        AdminProperties admin = binder.bindOrCreate("admin", AdminProperties.class);
        return new AdminPortConfiguration()
                .freshetGuardFilter(new Guard(admin), admin, binder.bindOrCreate("server", ServerProperties.class));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.1"})
    void offLoopbackItNeedsAToken(String address) {
        assertThatThrownBy(() -> guardFilter(Map.of("server.admin-address", address)))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("freshet.admin.token");
        assertThat(guardFilter(Map.of("server.admin-address", address, "admin.token", "a-token-for-tests")))
                .isNotNull();
    }
}
