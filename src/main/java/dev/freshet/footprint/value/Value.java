package dev.freshet.footprint.value;

import dev.freshet.footprint.Anchor;
import java.math.BigDecimal;

/** A value in a form whose equality and order are those of its column. */
public sealed interface Value extends Anchor.Key {
    /**
     * A number, or what is ordered like one: a time in microseconds, a boolean, the place of an enum's label.
     *
     * @param rank 0 if finite, -1 and 1 for the infinities, and 2 for NaN, which PostgreSQL puts above them
     */
    record Quantity(int rank, BigDecimal amount) implements Value {
        public Quantity {
            amount = amount.stripTrailingZeros();
        }

        static Quantity of(long amount) {
            return new Quantity(0, BigDecimal.valueOf(amount));
        }

        static Quantity beyond(int rank) {
            return new Quantity(rank, BigDecimal.ZERO);
        }

        Quantity plus(BigDecimal more) {
            return rank == 0 ? new Quantity(0, amount.add(more)) : this;
        }

        @Override
        public int compareTo(Anchor.Key key) {
            Quantity other = (Quantity) key;
            return rank == other.rank ? amount.compareTo(other.amount) : Integer.compare(rank, other.rank);
        }
    }

    /** Text, ordered by code point as its UTF-8 bytes are. */
    record Characters(String text) implements Value {
        @Override
        public int compareTo(Anchor.Key key) {
            String other = ((Characters) key).text;
            for (int i = 0; i < Math.min(text.length(), other.length()); i++) {
                if (text.charAt(i) != other.charAt(i)) {
                    return Integer.compare(text.codePointAt(i), other.codePointAt(i));
                }
            }
            return Integer.compare(text.length(), other.length());
        }
    }
}
