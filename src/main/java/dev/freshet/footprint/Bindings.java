package dev.freshet.footprint;

import dev.freshet.catalog.Catalog;
import dev.freshet.footprint.syntax.Expr;
import dev.freshet.footprint.value.Constant;
import dev.freshet.footprint.value.Types;
import dev.freshet.lexer.Token;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The values with which one statement ran. */
final class Bindings {
    private static final Pattern CLOCK_WORD = Pattern.compile("(?i)(?<![a-z])(now|today|tomorrow|yesterday)(?![a-z])");

    /** Texts that no type which PostgreSQL might infer for them would round, cut or respell. */
    private static final Pattern SAME_IN_ANY_TYPE =
            Pattern.compile("0|-?[1-9]\\d{0,6}|\\D*[^\\d ]|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}");

    private final List<Token> tokens;
    private final Query query;
    private final Catalog catalog;
    private final Set<Integer> repeated;

    Bindings(List<Token> tokens, Query query, Catalog catalog, Set<Integer> repeated) {
        this.tokens = tokens;
        this.query = query;
        this.catalog = catalog;
        this.repeated = repeated;
    }

    /** The placeholders that stand in more than one place. */
    static Set<Integer> repeatedPlaceholders(List<Token> tokens) {
        Set<Integer> seen = new HashSet<>();
        return tokens.stream()
                .filter(token -> token.kind() == Token.Kind.PARAMETER)
                .map(token -> Integer.valueOf(token.value()))
                .filter(number -> !seen.add(number))
                .collect(Collectors.toUnmodifiableSet());
    }

    static Constant literal(Token token) {
        return switch (token.kind()) {
            case NUMBER -> Constant.of(token.value(), Types.NUMERIC);
            case STRING -> Constant.of(token.value(), Types.UNTYPED);
            default -> Constant.UNKNOWN;
        };
    }

    /** Whether a text would read the clock if it were taken for a date or a time. */
    static boolean namesClock(Constant constant) {
        String text = constant.text();
        return text != null
                && !Types.isExact(constant.type())
                && CLOCK_WORD.matcher(text).find();
    }

    Constant literal(int token) {
        return literal(tokens.get(token));
    }

    Constant parameter(int number) {
        Constant given = declared(number);
        String text = given.text();
        // An undeclared parameter takes its type from its first use, and brings it to the others.
        boolean doubtful = given.type() == Types.UNTYPED
                && text != null
                && repeated.contains(number)
                && !SAME_IN_ANY_TYPE.matcher(text).matches();
        return doubtful ? Constant.UNKNOWN : given;
    }

    /** @param texts the literals and placeholders that are known to be taken as text */
    boolean readClock(Set<Expr> texts) {
        for (int i = 0; i < tokens.size(); i++) {
            if (tokens.get(i).kind() == Token.Kind.STRING
                    && namesClock(literal(i))
                    && !texts.contains(new Expr.Literal(i))) {
                return true;
            }
        }
        return IntStream.rangeClosed(1, query.parameters().size())
                .filter(number -> repeated.contains(number) || !texts.contains(new Expr.Placeholder(number)))
                .anyMatch(number -> namesClock(declared(number)));
    }

    @Nullable
    List<Constant> elements(Constant array) {
        if (array.type() == Types.UNTYPED) {
            return array.elements(Types.UNTYPED);
        }
        Catalog.DataType type = catalog.types().get(array.type());
        return type != null && type.kind() == Catalog.DataType.Kind.ARRAY ? array.elements(type.underlying()) : null;
    }

    @Nullable
    String zone() {
        return query.session().timeZone();
    }

    private Constant declared(int number) {
        if (number < 1 || number > query.parameters().size()) {
            return Constant.UNKNOWN;
        }
        Query.Parameter parameter = query.parameters().get(number - 1);
        return new Constant(parameter.value(), parameter.type() == Types.UNKNOWN ? Types.UNTYPED : parameter.type());
    }
}
