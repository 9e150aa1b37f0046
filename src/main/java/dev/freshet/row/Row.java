package dev.freshet.row;

import java.util.Map;

/** A row's cells by column name. A column that is left out is unknown. */
public record Row(Map<String, Cell> cells) {
    public static final Row UNKNOWN = new Row(Map.of());

    public Cell get(String column) {
        return cells.getOrDefault(column, Cell.UNKNOWN);
    }
}
