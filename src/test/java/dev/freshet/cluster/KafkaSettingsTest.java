package dev.freshet.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Throwables;
import dev.freshet.cache.CacheManager;
import dev.freshet.config.KafkaProperties;
import dev.freshet.core.SetupException;
import dev.freshet.core.Ticker;
import dev.freshet.database.Database;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Schedule;
import dev.freshet.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class KafkaSettingsTest {
    @AutoClose
    static final TestDatabase db = new TestDatabase();

    final ApplicationContextRunner node = new ApplicationContextRunner()
            .withUserConfiguration(ClusterConfiguration.class)
            .withBean(Database.class, () -> db, bean -> bean.setDestroyMethodName(""))
            .withBean(CacheManager.class, () -> Mockito.mock(CacheManager.class))
            .withBean(Ticker.class, () -> Ticker.SYSTEM)
            .withBean(ReportLog.class, () -> new ReportLog(Schedule.DEFAULT, Ticker.SYSTEM, () -> 1));

    @Test
    void withoutBrokersThereIsNothingOfKafka() {
        node.run(context -> assertThat(context).doesNotHaveBean(KafkaFeed.class));
        node.withPropertyValues("freshet.kafka.bootstrap-servers=")
                .run(context -> assertThat(context).doesNotHaveBean(KafkaFeed.class));
    }

    @Test
    void brokersMayBeAListAndPropertiesKeepKafkasNames() {
        node.withPropertyValues(
                        "freshet.kafka.bootstrap-servers[0]=127.0.0.1:9092",
                        "freshet.kafka.properties.ssl.key.password=hunter2")
                .run(context -> {
                    assertThat(context).hasSingleBean(KafkaFeed.class);
                    KafkaProperties settings = context.getBean(KafkaProperties.class);
                    assertThat(settings.properties()).containsEntry("ssl.key.password", "hunter2");
                    assertThat(settings.toString()).doesNotContain("hunter2");
                });
    }

    @Test
    void aBadValueIsNamedByItsKeyAlone() {
        var settings =
                new KafkaProperties(List.of("127.0.0.1:9092"), "freshet", Map.of("security.protocol", "hunter2"));

        assertThatThrownBy(() -> new Clients(settings).producer())
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("security.protocol")
                .satisfies(refusal ->
                        assertThat(Throwables.getStackTraceAsString(refusal)).doesNotContain("hunter2"));
    }

    @Test
    void aMisspeltKeyIsRefusedUnlessItMayBeAPlugIns() {
        List<String> brokers = List.of("127.0.0.1:9092");
        var slip = new KafkaProperties(brokers, "freshet", Map.of("security.protocl", "SSL"));
        var plugIn = new KafkaProperties(brokers, "freshet", Map.of("metric.reporters", "", "reporter.colour", "red"));

        assertThatThrownBy(() -> new Clients(slip).consumer())
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("did you mean freshet.kafka.properties.security.protocol?");
        assertThatCode(() -> new Clients(plugIn).consumer().close()).doesNotThrowAnyException();
    }

    @Test
    void aRefusedLoginIsRetriedSeldomAndABrokerThatIsDownSoon() {
        var refused = new KafkaException(new ExecutionException(new SaslAuthenticationException("wrong password")));

        assertThat(KafkaFeed.pauseAfter(refused)).hasSeconds(30);
        assertThat(KafkaFeed.pauseAfter(new KafkaException(new TimeoutException())))
                .hasMillis(250);
    }

    @Test
    void brokersNeedPortsAndTopicsPlainNames() {
        assertThatThrownBy(() -> new KafkaProperties(List.of("kafka"), "freshet", Map.of()))
                .hasMessageContaining("host:port");
        assertThatThrownBy(() -> new KafkaProperties(List.of(), "a b", Map.of()))
                .hasMessageContaining("topic must be");
    }
}
