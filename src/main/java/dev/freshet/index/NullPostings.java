package dev.freshet.index;

import dev.freshet.footprint.Anchor;
import dev.freshet.footprint.TableRead;
import dev.freshet.row.Cell;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;

/** The reads that ask for a null. */
final class NullPostings implements Postings {
    private final Set<TableRead> reads = new LinkedHashSet<>();

    @Override
    public void add(TableRead read, Anchor anchor) {
        reads.add(read);
    }

    @Override
    public void remove(TableRead read, Anchor anchor) {
        reads.remove(read);
    }

    @Override
    public int crowd(Anchor anchor, int enough) {
        return reads.size();
    }

    @Override
    public void admitting(Cell cell, Consumer<TableRead> found) {
        if (!(cell instanceof Cell.Text)) {
            forEach(found);
        }
    }

    @Override
    public int count(Cell cell, int enough) {
        return cell instanceof Cell.Text ? 0 : reads.size();
    }

    @Override
    public void forEach(Consumer<TableRead> found) {
        reads.forEach(found);
    }

    @Override
    public boolean isEmpty() {
        return reads.isEmpty();
    }
}
