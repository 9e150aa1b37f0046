package dev.freshet.cluster;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/**
 * One connection to the topic's first partition, from its present end. The first record that cannot be
 * sent or read breaks it for good. Any thread may send; one polls and closes.
 */
final class Topic implements AutoCloseable {
    /** Nobody reads a record that is older than seconds, and rows should not lie about. */
    private static final Map<String, String> SHORT_LIVED =
            Map.of("cleanup.policy", "delete", "retention.ms", "600000", "segment.ms", "600000");

    private static final Duration LAST_WORDS = Duration.ofMillis(500);

    private final TopicPartition partition;
    private final KafkaProducer<byte[], byte[]> producer;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    private Topic(Clients clients, String name) {
        partition = new TopicPartition(name, 0);
        producer = clients.producer();
        try {
            consumer = clients.consumer();
        } catch (RuntimeException e) {
            producer.close(Duration.ZERO);
            throw e;
        }
    }

    /** Connects, and creates the topic if it is missing. */
    static Topic open(Clients clients, String name) throws InterruptedException {
        create(clients, name);
        Topic topic = new Topic(clients, name);
        try {
            topic.producer.partitionsFor(name);
            topic.consumer.assign(List.of(topic.partition));
            topic.consumer.seekToEnd(List.of(topic.partition));
            topic.consumer.position(topic.partition);
            return topic;
        } catch (RuntimeException e) {
            topic.close();
            throw e;
        }
    }

    /** Blocks only while the buffer is full. */
    @SuppressWarnings("FutureReturnValueIgnored") // the callback has the outcome
    void send(Post post) {
        check();
        var record = new ProducerRecord<byte[], byte[]>(
                partition.topic(), partition.partition(), null, PostCodec.encode(post));
        producer.send(record, (metadata, refusal) -> {
            if (refusal != null) {
                failure.compareAndSet(null, refusal);
            }
        });
    }

    ConsumerRecords<byte[], byte[]> poll(Duration patience) {
        check();
        return consumer.poll(patience);
    }

    /** The offset of the next record that {@link #poll} will give. */
    long position() {
        return consumer.position(partition);
    }

    boolean isSound() {
        return failure.get() == null;
    }

    @Override
    public void close() {
        failure.compareAndSet(null, new KafkaException("the connection is closed"));
        try {
            producer.close(LAST_WORDS);
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private void check() {
        Exception refusal = failure.get();
        if (refusal != null) {
            throw new KafkaException(refusal);
        }
    }

    /** Looks first, so that a topic which an operator made needs no right to create one. */
    private static void create(Clients clients, String name) throws InterruptedException {
        Admin admin = clients.admin();
        try {
            if (!exists(admin, name)) {
                admin.createTopics(List.of(new NewTopic(name, Optional.of(1), Optional.empty()).configs(SHORT_LIVED)))
                        .all()
                        .get();
            }
        } catch (ExecutionException e) {
            if (!(e.getCause() instanceof TopicExistsException)) {
                throw new KafkaException(e);
            }
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private static boolean exists(Admin admin, String name) throws InterruptedException, ExecutionException {
        try {
            admin.describeTopics(List.of(name)).allTopicNames().get();
            return true;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                return false;
            }
            throw e;
        }
    }
}
