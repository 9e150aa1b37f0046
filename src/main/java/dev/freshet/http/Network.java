package dev.freshet.http;

import com.google.common.net.InetAddresses;
import java.math.BigInteger;
import java.util.Optional;

/** A range of addresses, such as {@code 10.0.0.0/8}. No name is ever looked up. */
public record Network(int addressBits, int hostBits, BigInteger prefix) {
    public static Optional<Network> parse(String text) {
        String address = Fields.before(text, '/');
        if (!InetAddresses.isInetAddress(address)) {
            return Optional.empty();
        }
        byte[] bytes = InetAddresses.forString(address).getAddress();
        int bits = bytes.length * Byte.SIZE;
        long length = text.contains("/") ? Fields.number(text.substring(text.indexOf('/') + 1), 999) : bits;
        if (length < 0 || length > bits) {
            return Optional.empty();
        }
        int hostBits = bits - (int) length;
        return Optional.of(new Network(bits, hostBits, new BigInteger(1, bytes).shiftRight(hostBits)));
    }

    /** An address that cannot be read counts as inside, since inside means "do not cache". */
    boolean mayContain(String address) {
        return holds(address).orElse(true);
    }

    /** An address that cannot be read counts as outside. */
    public boolean contains(String address) {
        return holds(address).orElse(false);
    }

    private Optional<Boolean> holds(String address) {
        return parse(Fields.before(address.replace("[", "").replace("]", ""), '%'))
                .map(one -> one.addressBits == addressBits
                        && one.prefix.shiftRight(hostBits).equals(prefix));
    }
}
