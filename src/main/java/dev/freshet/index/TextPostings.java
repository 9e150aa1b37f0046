package dev.freshet.index;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import dev.freshet.footprint.Anchor;
import dev.freshet.footprint.TableRead;
import dev.freshet.row.Cell;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Reads by a piece of text that they search for. A piece is packed into a long, a byte for each character, and a cell
 * is looked up under each of its own pieces. Packing loses high bits, which only finds a few reads more.
 */
final class TextPostings implements Postings {
    private final boolean asciiOnly;
    private final Long2ObjectMap<SmallSet<TableRead>> byPiece = new Long2ObjectOpenHashMap<>();
    private int entries;

    /** A bit for each length that has been filed, so that the others are not looked up. */
    private int lengths;

    TextPostings(boolean asciiOnly) {
        this.asciiOnly = asciiOnly;
    }

    @Override
    public void add(TableRead read, Anchor anchor) {
        lengths |= 1 << ((Anchor.Contains) anchor).text().length();
        entries += byPiece.computeIfAbsent(pack(anchor), unused -> new SmallSet<>())
                        .add(read)
                ? 1
                : 0;
    }

    @Override
    public void remove(TableRead read, Anchor anchor) {
        byPiece.computeIfPresent(pack(anchor), (unused, reads) -> {
            entries -= reads.remove(read) ? 1 : 0;
            return reads.isEmpty() ? null : reads;
        });
    }

    @Override
    public int crowd(Anchor anchor, int enough) {
        SmallSet<TableRead> reads = byPiece.get(pack(anchor));
        return reads == null ? 0 : reads.size();
    }

    @Override
    public void admitting(Cell cell, Consumer<TableRead> found) {
        if (cell instanceof Cell.Text text && canSearch(text.text())) {
            search(text.text()).forEach(reads -> reads.forEach(found));
        } else if (!cell.equals(Cell.NULL)) {
            forEach(found);
        }
    }

    @Override
    public int count(Cell cell, int enough) {
        if (cell instanceof Cell.Text text && canSearch(text.text())) {
            return search(text.text()).stream().mapToInt(SmallSet::size).sum();
        }
        return cell.equals(Cell.NULL) ? 0 : entries;
    }

    @Override
    public void forEach(Consumer<TableRead> found) {
        byPiece.values().forEach(reads -> reads.forEach(found));
    }

    @Override
    public boolean isEmpty() {
        return byPiece.isEmpty();
    }

    private boolean canSearch(String text) {
        return !asciiOnly || CharMatcher.ascii().matchesAllOf(text);
    }

    private List<SmallSet<TableRead>> search(String text) {
        List<SmallSet<TableRead>> found = new ArrayList<>();
        LongSet met = new LongOpenHashSet(0);
        for (int start = 0; start < text.length(); start++) {
            long piece = 0;
            for (int length = 1; lengths >> length != 0 && start + length <= text.length(); length++) {
                piece = append(piece, text.charAt(start + length - 1));
                SmallSet<TableRead> reads = (lengths & (1 << length)) == 0 ? null : byPiece.get(piece);
                if (reads != null && met.add(piece)) {
                    found.add(reads);
                }
            }
        }
        return found;
    }

    private static long pack(Anchor anchor) {
        String text = ((Anchor.Contains) anchor).text();
        long piece = 0;
        for (int i = 0; i < text.length(); i++) {
            piece = append(piece, text.charAt(i));
        }
        return piece;
    }

    private static long append(long piece, char next) {
        return (piece << Byte.SIZE) | (Ascii.toLowerCase(next) & 0xff);
    }
}
