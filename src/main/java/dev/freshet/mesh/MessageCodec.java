package dev.freshet.mesh;

import com.google.common.hash.HashCode;
import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import dev.freshet.url.Eurl;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Messages as bytes. docs/mesh.md gives the layout. */
final class MessageCodec {
    private static final int GREETING = 0;
    private static final int SEARCH = 1;
    private static final int OFFER = 2;
    private static final int TAKE = 3;
    private static final int DELIVERY = 4;
    private static final int NOTHING = 5;

    private MessageCodec() {}

    static byte[] encode(Message message) {
        ByteArrayDataOutput out = ByteStreams.newDataOutput();
        if (message instanceof Message.Search search) {
            out.writeByte(SEARCH);
            out.writeLong(search.id());
            write(search.edition(), out);
            out.writeByte(search.rank().bound());
            out.writeInt(search.rank().lot());
            out.writeByte(search.hops());
            write(search.patience(), out);
            search.covered().forEach(out::writeLong);
        } else if (message instanceof Message.Offer offer) {
            out.writeByte(OFFER);
            out.writeByte(offer.hops());
        } else if (message instanceof Message.Take take) {
            out.writeByte(TAKE);
            write(take.edition(), out);
            out.writeByte(take.hops());
            out.writeByte(take.travelled());
            write(take.patience(), out);
        } else if (message instanceof Message.Delivery delivery) {
            out.writeByte(DELIVERY);
            out.write(delivery.body());
        } else {
            out.writeByte(message instanceof Message.Greeting ? GREETING : NOTHING);
        }
        return out.toByteArray();
    }

    /** Empty unless the bytes are exactly one message. */
    static Optional<Message> decode(ByteBuffer in) {
        try {
            Message message = switch (in.get()) {
                case GREETING -> new Message.Greeting();
                case SEARCH ->
                    new Message.Search(
                            in.getLong(),
                            edition(in),
                            new Rank(hops(in), in.getInt()),
                            hops(in),
                            patience(in),
                            names(in));
                case OFFER -> new Message.Offer(hops(in));
                case TAKE -> new Message.Take(edition(in), hops(in), hops(in), patience(in));
                case DELIVERY -> new Message.Delivery(bytes(in, in.remaining()));
                case NOTHING -> new Message.Nothing();
                default -> throw new IllegalArgumentException("unknown kind");
            };
            return in.hasRemaining() ? Optional.empty() : Optional.of(message);
        } catch (BufferUnderflowException | IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    private static void write(Edition edition, ByteArrayDataOutput out) {
        out.writeLong(edition.page().bits());
        out.writeInt(edition.length());
        out.write(edition.sha256().asBytes());
    }

    private static void write(Duration patience, ByteArrayDataOutput out) {
        out.writeChar((int) Math.max(0, Math.min(Character.MAX_VALUE, patience.toMillis())));
    }

    private static Edition edition(ByteBuffer in) {
        return new Edition(new Eurl(in.getLong()), in.getInt(), HashCode.fromBytes(bytes(in, Edition.DIGEST_BYTES)));
    }

    private static int hops(ByteBuffer in) {
        int hops = in.get();
        if (hops < 1 || hops > HopBound.MAX) {
            throw new IllegalArgumentException("hops out of range");
        }
        return hops;
    }

    private static Duration patience(ByteBuffer in) {
        return Duration.ofMillis(Short.toUnsignedInt(in.getShort()));
    }

    private static List<Long> names(ByteBuffer in) {
        List<Long> names = new ArrayList<>();
        while (in.hasRemaining() && names.size() < Message.Search.MAX_COVERED) {
            names.add(in.getLong());
        }
        return names;
    }

    private static byte[] bytes(ByteBuffer in, int count) {
        byte[] bytes = new byte[count];
        in.get(bytes);
        return bytes;
    }
}
