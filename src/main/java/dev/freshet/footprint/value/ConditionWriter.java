package dev.freshet.footprint.value;

import dev.freshet.row.QualifiedName;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Writes a condition out: for people, or as SQL that admits every row that the condition does. */
public enum ConditionWriter {
    WITHOUT_VALUES,
    WITH_VALUES,
    SQL;

    private static final int MAX_SHOWN_KEYS = 20;

    public String write(Condition condition) {
        if (condition instanceof Condition.Junction junction) {
            return junction.parts().isEmpty()
                    ? String.valueOf(junction.all())
                    : junction.parts().stream()
                            .map(part -> part instanceof Condition.Junction ? "(" + write(part) + ")" : write(part))
                            .collect(Collectors.joining(junction.all() ? " and " : " or "));
        }
        if (condition instanceof Condition.Nullness test) {
            return name(test.column()) + (test.isNull() ? " is null" : " is not null");
        }
        if (condition instanceof Condition.Among among) {
            return this == SQL && !among.axis().domain().isExact() ? "true" : among(among);
        }
        return condition instanceof Condition.Within range ? within(range) : like((Condition.Matching) condition);
    }

    private String among(Condition.Among among) {
        long shown = this == SQL ? Long.MAX_VALUE : MAX_SHOWN_KEYS;
        String keys = among.keys().stream()
                .sorted()
                .limit(shown)
                .map(key -> value(among.axis(), (Value) key))
                .collect(Collectors.joining(", ", "", among.keys().size() > shown ? ", ..." : ""));
        String column = name(among.axis().column());
        if (among.keys().size() == 1) {
            return column + (among.inside() ? " = " : " <> ") + keys;
        }
        return column + (among.inside() ? " in (" : " not in (") + keys + ")";
    }

    private String within(Condition.Within range) {
        Domain.Kind kind = range.axis().domain().kind();
        boolean collated = this == SQL && (kind == Domain.Kind.TEXT || kind == Domain.Kind.PADDED);
        String column = name(range.axis().column()) + (collated ? " collate \"C\"" : "");
        List<String> ends = new ArrayList<>();
        if (range.low() != null) {
            ends.add(column + (range.withLow() ? " >= " : " > ") + value(range.axis(), range.low()));
        }
        if (range.high() != null) {
            ends.add(column + (range.withHigh() ? " <= " : " < ") + value(range.axis(), range.high()));
        }
        return String.join(" and ", ends);
    }

    private String like(Condition.Matching like) {
        LikePattern pattern = like.pattern();
        if (this == SQL && pattern.ignoreCase()) {
            // The pattern may have come across a join, from a column whose collation folds case otherwise.
            return "true";
        }
        return name(like.axis().column())
                + (like.outcome() ? " " : " not ")
                + (pattern.ignoreCase() ? "ilike " : "like ")
                + (this == WITHOUT_VALUES ? "?" : Domain.quote(pattern.pattern()))
                + (this == SQL ? " escape " + Domain.quote(pattern.escape()) : "");
    }

    private String name(String column) {
        return this == SQL ? QualifiedName.quote(column) : column;
    }

    private String value(ColumnAxis axis, Value value) {
        return this == WITHOUT_VALUES ? "?" : axis.domain().literal(value);
    }
}
