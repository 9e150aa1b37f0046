package dev.freshet.footprint.syntax;

import dev.freshet.lexer.Token;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** A place among a statement's tokens. */
final class Cursor {
    private static final Token END = new Token(Token.Kind.INVALID, 0, 0, "");

    /** The keywords that cannot name a column or a table. */
    private static final Set<String> RESERVED = words("""
            all analyse analyze and any array as asc asymmetric authorization binary both case cast check collate
            collation column concurrently constraint create cross current_catalog current_date current_role
            current_schema current_time current_timestamp current_user default deferrable desc distinct do else end
            except false fetch for foreign freeze from full grant group having ilike in initially inner intersect into
            is isnull join lateral leading left like limit localtime localtimestamp natural not notnull null offset on
            only or order outer overlaps placing primary references returning right select session_user similar some
            symmetric table tablesample then to trailing true union unique user using variadic verbose when where
            window with""");

    private static final Set<String> AFTER_QUERY = words(") union intersect except order limit offset fetch for");

    private final List<Token> tokens;
    private final int[] closing;
    private int at;
    private int depth;

    Cursor(List<Token> tokens) {
        this.tokens = tokens;
        this.closing = new int[tokens.size()];
        Deque<Integer> open = new ArrayDeque<>();
        for (int i = 0; i < tokens.size(); i++) {
            if (tokens.get(i).is("(")) {
                open.push(i);
                requireDepth(open.size());
            } else if (tokens.get(i).is(")") && !open.isEmpty()) {
                closing[open.pop()] = i;
            }
        }
    }

    static Set<String> words(String text) {
        return Set.of(text.strip().split("\\s+", -1));
    }

    int position() {
        return at;
    }

    void rewind(int position) {
        at = position;
    }

    boolean atEnd() {
        return at >= tokens.size();
    }

    Token peek(int ahead) {
        return at + ahead < tokens.size() ? tokens.get(at + ahead) : END;
    }

    Token next() {
        if (atEnd()) {
            throw unexpected();
        }
        return tokens.get(at++);
    }

    boolean at(String... sequence) {
        for (int i = 0; i < sequence.length; i++) {
            if (!peek(i).is(sequence[i])) {
                return false;
            }
        }
        return true;
    }

    boolean atAny(Set<String> choices) {
        return choices.contains(peek(0).value()) && peek(0).is(peek(0).value());
    }

    boolean take(String... sequence) {
        boolean found = at(sequence);
        at += found ? sequence.length : 0;
        return found;
    }

    boolean takeAny(String... choices) {
        for (String choice : choices) {
            if (take(choice)) {
                return true;
            }
        }
        return false;
    }

    void expect(String... sequence) {
        if (!take(sequence)) {
            throw unexpected();
        }
    }

    boolean atName() {
        return peek(0).isName() && !atAny(RESERVED);
    }

    String name() {
        if (!atName()) {
            throw unexpected();
        }
        return next().value();
    }

    /** A name in a place where a keyword is one too. */
    String label() {
        if (!peek(0).isName()) {
            throw unexpected();
        }
        return next().value();
    }

    List<String> qualifiedName() {
        List<String> parts = new ArrayList<>(List.of(label()));
        while (at(".") && peek(1).isName()) {
            expect(".");
            parts.add(label());
        }
        return parts;
    }

    <T> List<T> commaSeparated(Supplier<T> item) {
        List<T> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (take(","));
        return items;
    }

    <T> T bracketed(Supplier<T> content) {
        expect("(");
        T result = content.get();
        expect(")");
        return result;
    }

    /** Whether a bracket opens here that holds a query, rather than an expression or join that starts with one. */
    boolean atBracketedQuery() {
        return opensQuery(0);
    }

    private boolean opensQuery(int ahead) {
        if (!peek(ahead).is("(")) {
            return false;
        }
        Token first = peek(ahead + 1);
        if (first.is("(")) {
            Token after = peek(Math.max(0, closing[at + ahead + 1] + 1 - at));
            return AFTER_QUERY.contains(after.value()) && after.is(after.value()) && opensQuery(ahead + 1);
        }
        return first.is("select")
                || first.is("with")
                || first.is("table")
                || (first.is("values") && peek(ahead + 2).is("("));
    }

    /** Reads something one level deeper; the levels that it adds with {@link #deepen} end with it. */
    <T> T nested(Supplier<T> content) {
        int before = depth;
        deepen();
        T result = content.get();
        depth = before;
        return result;
    }

    void deepen() {
        requireDepth(++depth);
    }

    private static void requireDepth(int depth) {
        if (depth > Parser.MAX_DEPTH) {
            throw new SyntaxException("nested more than " + Parser.MAX_DEPTH + " deep", true);
        }
    }

    SyntaxException unexpected() {
        Token token = peek(0);
        String what = atEnd() ? "the end" : token.is(token.value()) ? token.value() : "token " + (at + 1);
        return new SyntaxException("not understood at " + what, false);
    }
}
