package dev.freshet.footprint;

import dev.freshet.catalog.Catalog;
import dev.freshet.catalog.Catalog.DataType;
import dev.freshet.catalog.Catalog.Routine;
import dev.freshet.footprint.syntax.Parser;
import dev.freshet.footprint.syntax.SyntaxException;
import dev.freshet.footprint.value.Types;
import dev.freshet.lexer.Lexer;
import dev.freshet.lexer.Token;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Follows calls of functions and operators. Overloads are not told apart: all that a call could mean must be safe. */
final class Routines {
    /** Extensions whose stable functions read settings or dictionaries, and no table. */
    private static final Set<String> SELF_CONTAINED =
            Set.of("citext", "fuzzystrmatch", "hstore", "intarray", "ltree", "pg_trgm", "unaccent");

    private final Resolution resolution;
    private final Names names;

    Routines(Resolution resolution, Names names) {
        this.resolution = resolution;
        this.names = names;
    }

    void call(List<String> name, List<Term> arguments) {
        if (!callIfAny(name, arguments)) {
            throw new Refusal(SqlReason.UNKNOWN_NAME, String.join(".", name) + "()");
        }
    }

    /** Follows a call, and says whether there is such a function. */
    boolean callIfAny(List<String> name, List<Term> arguments) {
        List<Routine> overloads = names.functions(name);
        overloads.forEach(routine -> follow(routine, arguments));
        boolean defaults = overloads.stream()
                .allMatch(each -> !isBuiltIn(each)
                        && each.extension() == null
                        && each.argumentTypes().size() > arguments.size());
        if (defaults && !overloads.isEmpty()) {
            // A default is an expression that the catalog does not hold.
            throw new Refusal(
                    SqlReason.OPAQUE_FUNCTION,
                    "a default argument of " + overloads.get(0).name());
        }
        return !overloads.isEmpty();
    }

    /** Follows {@code value.name}, which is a call if there is no such field. */
    void field(String name) {
        names.functions(List.of(name)).stream()
                .filter(routine -> !isBuiltIn(routine))
                .forEach(routine -> follow(routine, List.of(Term.OPAQUE)));
    }

    /** Follows an operator, and says whether it is sure to have its usual meaning. */
    boolean operator(List<String> name, Term left, Term right) {
        boolean usual = true;
        for (Catalog.Operator operator : names.operators(name)) {
            if (mayTake(operator.leftType(), left) && mayTake(operator.rightType(), right)) {
                follow(operator.function(), List.of());
                usual &= "citext".equals(operator.function().extension());
            }
        }
        return usual;
    }

    private boolean mayTake(long parameter, Term operand) {
        DataType type = resolution.definitions.base(parameter);
        return !(operand instanceof Term.Var var && var.domain() != null)
                || type.name().schema().equals(Names.SYSTEM)
                || type.oid() == var.type().oid();
    }

    private void follow(Routine routine, List<Term> arguments) {
        resolution.aggregates += routine.kind() == Routine.Kind.AGGREGATE ? 1 : 0;
        resolution.setReturners += routine.returnsSet() ? 1 : 0;
        if (isBuiltIn(routine)) {
            BuiltIns.Dependence dependence = BuiltIns.dependence(routine, arguments.size());
            resolution.readsClock |= dependence == BuiltIns.Dependence.CLOCK;
            if (dependence == BuiltIns.Dependence.DEFINITIONS) {
                names.dependOn(Names.ANY_DEFINITION);
            }
            return;
        }
        names.dependOn(routine.name());
        String extension = routine.extension();
        resolution.usesDefinitions |= extension == null;
        boolean immutable = routine.volatility() == Routine.Volatility.IMMUTABLE;
        if (extension != null
                && (immutable
                        || (routine.volatility() == Routine.Volatility.STABLE && SELF_CONTAINED.contains(extension)))) {
            return;
        }
        String body = routine.body();
        if (routine.language().equals("sql")
                && body != null
                && !routine.changesContext()
                && resolution.expanding.add(routine)) {
            expand(routine, body, arguments);
            resolution.expanding.remove(routine);
        } else if (!immutable || (body != null && mayQuery(body))) {

            throw new Refusal(SqlReason.OPAQUE_FUNCTION, routine.name().toString());
        }
    }

    /** PostgreSQL does not hold a function to its IMMUTABLE, so one that plainly queries is not believed. */
    private static boolean mayQuery(String body) {
        boolean selecting = false;
        for (Token token : Lexer.tokens(body, true)) {
            if (token.is("execute") || token.is("table") || (selecting && token.is("from"))) {
                return true;
            }
            selecting = token.is("select") || token.is("perform") || (selecting && !token.is(";"));
        }
        return false;
    }

    private void expand(Routine routine, String body, List<Term> arguments) {
        List<Long> types = routine.argumentTypes();
        List<Term> passed = IntStream.range(0, types.size())
                .mapToObj(i -> arguments.size() == types.size() ? passed(arguments.get(i), types.get(i)) : Term.OPAQUE)
                .toList();
        Map<String, Term> named = new HashMap<>();
        for (int i = 0; i < routine.argumentNames().size(); i++) {
            named.put(
                    routine.argumentNames().get(i),
                    routine.argumentNames().size() == types.size() ? passed.get(i) : Term.OPAQUE);
        }
        List<Token> tokens = Lexer.tokens(body, true);
        Scope scope = Scope.root(
                new Scope.Origin(resolution.names, tokens, routine.name().name(), named, passed));
        try {
            Parser.functionBody(tokens)
                    .forEach(statement ->
                            resolution.queries().resolve(statement, scope).useAll());
        } catch (SyntaxException e) {
            throw new Refusal(SqlReason.OPAQUE_FUNCTION, routine.name() + ": " + e.getMessage());
        }
    }

    private Term passed(Term argument, long parameter) {
        DataType type = resolution.definitions.type(parameter);
        names.dependOnType(type.kind() == DataType.Kind.OTHER ? Types.TEXT : parameter);
        boolean plain = type.kind() == DataType.Kind.BASE || type.kind() == DataType.Kind.ENUM;
        return plain ? Terms.converted(argument, parameter) : Term.OPAQUE;
    }

    private static boolean isBuiltIn(Routine routine) {
        return routine.name().schema().equals(Names.SYSTEM);
    }
}
