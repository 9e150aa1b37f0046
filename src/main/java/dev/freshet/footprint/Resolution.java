package dev.freshet.footprint;

import dev.freshet.footprint.syntax.Expr;
import dev.freshet.footprint.syntax.Parser;
import dev.freshet.row.QualifiedName;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** The state of resolving one statement shape against one catalog, shared by the classes that walk its tree. */
final class Resolution {
    static final int MAX_SCANS = 500;
    private static final int MAX_STEPS = 500_000;
    private static final int MAX_DEPTH = 2 * Parser.MAX_DEPTH;

    final Definitions definitions;

    /** The connection's names, which a function's body uses even when a view calls it. */
    final Names names;

    final List<Scan> scans = new ArrayList<>();
    final Set<QualifiedName> objects = new HashSet<>();

    /** The literals and placeholders that are compared with text, where {@code 'now'} is only a word. */
    final Set<Expr> texts = new HashSet<>();

    /** The functions and policies that are being expanded. */
    final Set<Object> expanding = new HashSet<>();

    boolean readsClock;

    /** Whether it uses a relation or a function that is not built in. */
    boolean usesDefinitions;

    /** Counts of the calls seen so far; a query has such a call if the count grew while it was walked. */
    int aggregates;

    int windows;
    int setReturners;

    private int steps;
    private int depth;

    Resolution(Definitions definitions, Session session) {
        this.definitions = definitions;
        this.names = Names.of(session, definitions, objects);
    }

    boolean inPolicy() {
        return expanding.stream().anyMatch(QualifiedName.class::isInstance);
    }

    Queries queries() {
        return new Queries(this);
    }

    void add(Scan scan) {
        scans.add(scan);
        if (scans.size() > MAX_SCANS) {
            throw new Refusal(SqlReason.SQL_TOO_COMPLEX, "more than " + MAX_SCANS + " uses of tables");
        }
    }

    /** Takes one step down, within limits that views and functions count towards. */
    <T> T descend(Supplier<T> step) {
        depth++;
        spend(1);
        T result = step.get();
        depth--;
        return result;
    }

    void spend(int work) {
        steps += work;
        if (steps > MAX_STEPS || depth > MAX_DEPTH) {
            throw new Refusal(SqlReason.SQL_TOO_COMPLEX, "too large once its views and functions are expanded");
        }
    }
}
