package dev.freshet.config;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Several nodes before one database, joined by Kafka.
 *
 * @param bootstrapServers Brokers, as host:port. Setting this moves the change feed and the reports onto Kafka.
 * @param topic The topic that all nodes before one database share, and no others. It is created if it is missing.
 * @param properties Further settings for Kafka's clients, by Kafka's own names, such as those for TLS and SASL.
 */
@ConfigurationProperties("freshet.kafka")
public record KafkaProperties(
        @DefaultValue List<String> bootstrapServers,
        @DefaultValue("freshet") String topic,
        @DefaultValue Map<String, String> properties) {
    private static final Pattern BROKER = Pattern.compile("(\\w+://)?(\\[[\\w:.%]+]|[\\w.-]+):\\d{1,5}");
    private static final Pattern TOPIC = Pattern.compile("(?!\\.\\.?$)[\\w.-]{1,249}");

    public KafkaProperties {
        if (!bootstrapServers.stream().allMatch(BROKER.asMatchPredicate())) {
            throw new IllegalArgumentException(
                    "bootstrap-servers must list brokers as host:port, such as kafka1:9092,kafka2:9092");
        }
        if (!TOPIC.matcher(topic).matches()) {
            throw new IllegalArgumentException("topic must be 1 to 249 letters, digits, dots, hyphens or underscores");
        }
    }

    /** Leaves out the client's properties, which hold passwords. */
    @Override
    public String toString() {
        return "topic " + topic + " at " + String.join(",", bootstrapServers);
    }
}
