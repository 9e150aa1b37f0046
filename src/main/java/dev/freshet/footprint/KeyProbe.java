package dev.freshet.footprint;

import dev.freshet.row.Cell;
import java.util.List;

/**
 * Asks the near side of a join for its keys. It may run any time after the page's own read: a change
 * that alters its answer touches the near side, and so drops the page.
 */
public interface KeyProbe {
    /** A complete query with qualified names, which bounds its own result. */
    String sql();

    /** The footprint given that query's rows, as text. */
    Footprint narrowed(List<List<Cell>> rows);

    /** The footprint left wide, without this probe. */
    Footprint abandoned();
}
