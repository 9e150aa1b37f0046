package dev.freshet.carousel;

import dev.freshet.core.SetupException;
import dev.freshet.geo.AreaCodec;
import dev.freshet.geo.Fragment;
import dev.freshet.report.BadReportException;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.util.Arrays;
import java.util.Optional;

/** Receives the carousel's datagrams, and never answers one. */
public final class Receiver implements AutoCloseable {
    private static final int PATIENCE_MILLIS = 250;
    private static final int MAX_BYTES = 1_500;

    private final DatagramSocket socket;
    private final Seal seal;

    public Receiver(String address, Seal seal) {
        this.seal = seal;
        try {
            socket = new DatagramSocket(Transmitter.resolve(address));
            socket.setSoTimeout(PATIENCE_MILLIS);
        } catch (SocketException e) {
            throw new SetupException(
                    "Datagrams cannot be received at " + address + " (" + e.getMessage()
                            + "); set freshet.geo.udp-address to a free port of this machine.",
                    e);
        }
    }

    /** The next fragment. Empty if nothing came for a moment, or if it was not the gateway's. */
    public Optional<Fragment> receive() throws IOException {
        var packet = new DatagramPacket(new byte[MAX_BYTES], MAX_BYTES);
        try {
            socket.receive(packet);
            Optional<byte[]> message = seal.open(Arrays.copyOf(packet.getData(), packet.getLength()));
            return message.isEmpty() ? Optional.empty() : Optional.of(AreaCodec.decodeFragment(message.get()));
        } catch (SocketTimeoutException | BadReportException nothing) {
            return Optional.empty();
        }
    }

    @Override
    public void close() {
        socket.close();
    }
}
