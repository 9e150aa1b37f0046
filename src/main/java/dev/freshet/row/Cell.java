package dev.freshet.row;

/** One value of a row or of a statement's parameter. */
public sealed interface Cell {
    Cell NULL = Absent.NULL;

    /** A value that is not known exactly. It may be anything, null too. */
    Cell UNKNOWN = Absent.UNKNOWN;

    enum Absent implements Cell {
        NULL,
        UNKNOWN
    }

    /**
     * A value as text that PostgreSQL would read back exactly. In a row: {@code t} or {@code f},
     * ISO dates, {@code 2024-03-01 12:00:00.5} with {@code +00} if it has a zone, and {@code \x01ff}.
     */
    record Text(String text) implements Cell {}
}
