package dev.freshet.footprint.value;

import dev.freshet.footprint.Anchor;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A value in a form whose equality and order are those of its column. */
public sealed interface Value extends Anchor.Key {
    /** A number, or what is ordered like one: a time in microseconds, a boolean, the place of an enum's label. */
    final class Quantity implements Value {
        private static final int DIGITS_IN_A_LONG = 18;

        private final int rank;

        /** The amount, unless there is an {@code other}. Most are ids, which a BigDecimal would make twice as large. */
        private final long whole;

        private final @Nullable BigDecimal other;

        public Quantity(int rank, BigDecimal amount) {
            BigDecimal plain = amount.stripTrailingZeros();
            boolean fits = plain.scale() <= 0 && (long) plain.precision() - plain.scale() <= DIGITS_IN_A_LONG;
            this.rank = rank;
            this.whole = fits ? plain.longValueExact() : 0;
            this.other = fits ? null : plain;
        }

        /** 0 if finite, -1 and 1 for the infinities, and 2 for NaN, which PostgreSQL puts above them. */
        public int rank() {
            return rank;
        }

        public BigDecimal amount() {
            return other == null ? BigDecimal.valueOf(whole) : other;
        }

        static Quantity of(long amount) {
            return new Quantity(0, BigDecimal.valueOf(amount));
        }

        static Quantity beyond(int rank) {
            return new Quantity(rank, BigDecimal.ZERO);
        }

        Quantity plus(BigDecimal more) {
            return rank == 0 ? new Quantity(0, amount().add(more)) : this;
        }

        @Override
        public int compareTo(Anchor.Key key) {
            Quantity that = (Quantity) key;
            if (rank != that.rank) {
                return Integer.compare(rank, that.rank);
            }
            return other == null && that.other == null
                    ? Long.compare(whole, that.whole)
                    : amount().compareTo(that.amount());
        }

        @Override
        public boolean equals(@Nullable Object object) {
            return object instanceof Quantity that
                    && rank == that.rank
                    && whole == that.whole
                    && Objects.equals(other, that.other);
        }

        @Override
        public int hashCode() {
            return 31 * (other == null ? Long.hashCode(whole) : other.hashCode()) + rank;
        }

        @Override
        public String toString() {
            return rank == 0 ? amount().toString() : "rank " + rank;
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
