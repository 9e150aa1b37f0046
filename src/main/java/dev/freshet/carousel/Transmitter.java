package dev.freshet.carousel;

import com.google.common.net.HostAndPort;
import dev.freshet.core.SetupException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends datagrams to the configured destinations. It never reads, so nothing that arrives can make it send. */
final class Transmitter implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(Transmitter.class);

    private final List<InetSocketAddress> destinations;
    private final Seal seal;
    private final DatagramChannel channel;
    private final Set<InetSocketAddress> warnedOf = new HashSet<>();

    Transmitter(List<String> destinations, Seal seal) throws IOException {
        this.destinations =
                destinations.stream().map(Transmitter::resolve).distinct().toList();
        this.seal = seal;
        this.channel = DatagramChannel.open().setOption(StandardSocketOptions.SO_BROADCAST, true);
        channel.configureBlocking(false);
    }

    static InetSocketAddress resolve(String hostAndPort) {
        HostAndPort named = HostAndPort.fromString(hostAndPort);
        var address = new InetSocketAddress(named.getHost(), named.getPort());
        if (address.isUnresolved()) {
            throw new SetupException(
                    "No address is known for " + named.getHost() + ", which freshet.geo names for UDP.");
        }
        return address;
    }

    /** A datagram that cannot be sent is lost, as any may be. */
    void send(byte[] message) {
        byte[] datagram = seal.close(message);
        for (InetSocketAddress destination : destinations) {
            try {
                channel.send(ByteBuffer.wrap(datagram), destination);
            } catch (IOException e) {
                if (channel.isOpen() && warnedOf.add(destination)) {
                    log.warn("The carousel cannot be sent to {}: {}", destination, e.getMessage());
                }
            }
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
