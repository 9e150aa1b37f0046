package dev.freshet.sim.counters;

import com.google.common.collect.Lists;
import com.google.common.primitives.ImmutableIntArray;
import dev.freshet.sim.cell.Shelf;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * BS, after Jing, Elmagarmid, Helal and Alonso. The first sequence has a bit for each page, and marks the half
 * that changed last. Each further one has a bit for each mark of the one before, and marks the later half of
 * those. A client takes the shortest sequence that reaches back to its last report, and drops all that it marks.
 *
 * <p>A report is a 32-bit stamp for the present, one for each sequence, and then the bits, from the lowest of each
 * byte. A stamp counts the changes so far. A sequence's stamp is that of the last change that it leaves unmarked.
 */
final class BitSequences implements Baseline {
    /** The pages that a sequence marks, in rising order. They include all that changed after its stamp. */
    private record Sequence(long stamp, ImmutableIntArray marked) {}

    private record Hierarchy(long stamp, List<Sequence> shortestFirst) implements Heard {
        @Override
        public void apply(long lastStamp, Shelf shelf) {
            if (lastStamp == stamp) {
                return;
            }
            for (Sequence sequence : shortestFirst) {
                if (sequence.stamp() <= lastStamp) {
                    sequence.marked().forEach(shelf::invalidate);
                    return;
                }
            }
            shelf.invalidateAll();
        }
    }

    private final List<Integer> lengths = new ArrayList<>();

    /** Each page's last change, the oldest first. */
    private final Map<Integer, Integer> changes = new LinkedHashMap<>();

    private int count;

    BitSequences(int pages) {
        for (int length = pages; length >= 2; length /= 2) {
            lengths.add(length);
        }
    }

    @Override
    public void changed(int page) {
        changes.remove(page);
        changes.put(page, ++count);
    }

    @Override
    public long stamp() {
        return count;
    }

    @Override
    public byte[] encode() {
        List<Integer> newestFirst = Lists.reverse(new ArrayList<>(changes.keySet()));
        int allBits = lengths.stream().mapToInt(Integer::intValue).sum();
        ByteBuffer report = ByteBuffer.allocate(headerBytes() + (allBits + Byte.SIZE - 1) / Byte.SIZE)
                .putInt(count);
        BitSet bits = new BitSet(allBits);
        // The pages that the last sequence marked, in rising order, each with its place among the changes.
        long[] above = new long[newestFirst.size()];
        Arrays.setAll(above, age -> (long) newestFirst.get(age) << Integer.SIZE | age);
        Arrays.sort(above);
        int marked = above.length;
        int start = 0;
        for (int length : lengths) {
            int marks = Math.min(length / 2, newestFirst.size());
            report.putInt(marks < newestFirst.size() ? changes.getOrDefault(newestFirst.get(marks), 0) : 0);
            int kept = 0;
            for (int at = 0; at < marked; at++) {
                if ((int) above[at] < marks) {
                    bits.set(start + (start == 0 ? (int) (above[at] >> Integer.SIZE) : at));
                    above[kept++] = above[at];
                }
            }
            marked = kept;
            start += length;
        }
        return report.put(bits.toByteArray()).array();
    }

    @Override
    public Heard decode(byte[] bytes) {
        ByteBuffer report = ByteBuffer.wrap(bytes);
        BitSet bits = BitSet.valueOf(report.slice(headerBytes(), bytes.length - headerBytes()));
        int now = report.getInt();
        List<Sequence> sequences = new ArrayList<>();
        int start = 0;
        for (int length : lengths) {
            int[] above = sequences.isEmpty() ? null : sequences.get(0).marked().toArray();
            BitSet own = bits.get(start, start + length);
            ImmutableIntArray.Builder pages = ImmutableIntArray.builder(own.cardinality());
            for (int at = own.nextSetBit(0); at >= 0; at = own.nextSetBit(at + 1)) {
                pages.add(above == null ? at : above[at]);
            }
            sequences.add(0, new Sequence(report.getInt(), pages.build()));
            start += length;
        }
        return new Hierarchy(now, sequences);
    }

    private int headerBytes() {
        return Integer.BYTES * (1 + lengths.size());
    }
}
