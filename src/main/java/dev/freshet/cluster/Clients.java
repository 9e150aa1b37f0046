package dev.freshet.cluster;

import com.google.common.base.Throwables;
import dev.freshet.config.KafkaProperties;
import dev.freshet.core.SetupException;
import dev.freshet.core.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Makes Kafka's clients: Freshet's defaults, then the operator's properties, then what the order of records rests on. */
final class Clients {
    private static final Map<String, String> SHARED = Map.of(
            "request.timeout.ms", "3000",
            "reconnect.backoff.max.ms", "500",
            "retry.backoff.max.ms", "500",
            "socket.connection.setup.timeout.ms", "3000",
            "enable.metrics.push", "false");

    private static final Map<String, String> PRODUCING = Map.of(
            "linger.ms", "0", "delivery.timeout.ms", "4000", "max.block.ms", "3000", "buffer.memory", "16777216");

    private static final Map<String, String> WAITING = Map.of("default.api.timeout.ms", "4000");

    /** The keys that name a plug-in, which may have keys of its own. */
    private static final Pattern PLUG_IN = Pattern.compile(".*\\.(class|classes|providers|reporters)");

    private final KafkaProperties settings;

    Clients(KafkaProperties settings) {
        this.settings = settings;
    }

    Admin admin() {
        return make(WAITING, Map.of(), Admin::create);
    }

    KafkaProducer<byte[], byte[]> producer() {
        return make(
                PRODUCING,
                Map.of("acks", "all", "enable.idempotence", "true"),
                config -> new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer()));
    }

    KafkaConsumer<byte[], byte[]> consumer() {
        return make(
                WAITING,
                Map.of("auto.offset.reset", "none", "enable.auto.commit", "false", "allow.auto.create.topics", "false"),
                config -> new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
    }

    private <T> T make(
            Map<String, String> defaults, Map<String, String> fixed, Function<Map<String, Object>, T> client) {
        checkKeys();
        Map<String, Object> config = new HashMap<>(SHARED);
        config.putAll(defaults);
        config.putAll(settings.properties());
        config.putAll(fixed);
        config.put("bootstrap.servers", settings.bootstrapServers());
        config.keySet().removeAll(Set.of("group.id", "transactional.id"));
        try {
            return client.apply(config);
        } catch (KafkaException | IllegalArgumentException e) {
            throw explain(e);
        }
    }

    /** Kafka passes over a key that it does not know, so a slip in {@code security.protocol} would send rows in the clear. */
    private void checkKeys() {
        Set<String> given = new TreeSet<>(settings.properties().keySet());
        if (given.stream().anyMatch(PLUG_IN.asMatchPredicate())) {
            return;
        }
        Set<String> known = new TreeSet<>(ProducerConfig.configNames());
        known.addAll(ConsumerConfig.configNames());
        known.addAll(AdminClientConfig.configNames());
        for (String key : given) {
            if (!known.contains(key)) {
                throw new SetupException("Kafka's clients have no setting " + key
                        + "; did you mean freshet.kafka.properties." + Spelling.nearest(key, known) + "?");
            }
        }
    }

    /** Kafka's own words can quote a password, so neither they nor the exception are passed on. */
    private RuntimeException explain(RuntimeException failure) {
        String said = Throwables.getCausalChain(failure).stream()
                .map(Throwable::toString)
                .collect(Collectors.joining("\n"));
        if (said.contains("No resolvable bootstrap")) {
            return new KafkaException("no broker's host name can be resolved");
        }
        Set<String> given = new TreeSet<>(settings.properties().keySet());
        List<String> named = given.stream().filter(said::contains).toList();
        return new SetupException("Kafka's client refuses freshet.kafka.properties ("
                + Throwables.getRootCause(failure).getClass().getSimpleName() + "); check "
                + String.join(", ", named.isEmpty() ? given : named) + ".");
    }
}
