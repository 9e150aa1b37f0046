package dev.freshet.attribution;

import dev.freshet.lexer.Token;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * A statement as a lookup of several keys. A loader may fetch the keys of all requests in flight at once, so the
 * statement that serves a page is another in each render; but it always has the page's key.
 */
final class Batch {
    /** The ways to ask for one key or for many differ in these alone. */
    private static final Set<String> SYNTAX = Set.of("=", "in", "any", "array", "or", "values");

    /** Stands for the set of the statement's other words. */
    final long words;

    /** Sorted hashes: of all its values, and of those that stand in a list, an array or a chain of ORs. */
    private final long[] values;

    private final long[] keys;

    private Batch(long words, long[] values, long[] keys) {
        this.words = words;
        this.values = values;
        this.keys = keys;
    }

    /**
     * Whether the two may have fetched the same row for the same page.
     *
     * @param steady statements that were the same in both renders. They stay anyway, so their keys say nothing.
     */
    boolean sharesKeyWith(Batch other, List<Batch> steady) {
        return words == other.words && (hasKeyOf(other, steady) || other.hasKeyOf(this, steady));
    }

    boolean hasKeys() {
        return keys.length > 0;
    }

    Batch withoutKeys() {
        return new Batch(words, values, new long[0]);
    }

    int size() {
        return values.length + keys.length;
    }

    private boolean hasKeyOf(Batch other, List<Batch> steady) {
        for (long key : keys) {
            if (other.has(key) && steady.stream().noneMatch(same -> same.words == words && same.has(key))) {
                return true;
            }
        }
        return false;
    }

    private boolean has(long value) {
        return Arrays.binarySearch(values, value) >= 0;
    }

    /** Is told a statement's tokens in order. */
    static final class Reader {
        private final LongSet words = new LongOpenHashSet();
        private final LongArrayList values = new LongArrayList();
        private final LongArrayList keys = new LongArrayList();
        private int depth;

        /** The depth at which a list began, or -1 outside any. */
        private int listDepth = -1;

        private long word;
        private long wordOfLastValue;
        private boolean afterOr;

        void word(Token token, long hash) {
            if (token.is("in") || token.is("array") || token.is("values")) {
                listDepth = depth;
            } else if (token.is("select") || depth <= listDepth) {
                listDepth = -1;
            }
            afterOr |= token.is("or");
            if (!SYNTAX.contains(token.value())) {
                words.add(hash);
                word = hash;
            }
        }

        void punctuation(Token token) {
            depth += token.is("(") || token.is("[") ? 1 : token.is(")") || token.is("]") ? -1 : 0;
        }

        void value(long hash, boolean inArray) {
            boolean chained = afterOr && word == wordOfLastValue && !values.isEmpty();
            if (chained) {
                keys.add(values.getLong(values.size() - 1));
            }
            if (chained || inArray || (listDepth >= 0 && depth > listDepth)) {
                keys.add(hash);
            }
            values.add(hash);
            wordOfLastValue = word;
            afterOr = false;
        }

        Batch end() {
            return new Batch(words.longStream().sum(), sorted(values), sorted(keys));
        }

        private static long[] sorted(LongArrayList hashes) {
            long[] array = hashes.toLongArray();
            Arrays.sort(array);
            return array;
        }
    }
}
