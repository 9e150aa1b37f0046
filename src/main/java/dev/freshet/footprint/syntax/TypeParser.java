package dev.freshet.footprint.syntax;

import dev.freshet.lexer.Token;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Parses the names of types, turning SQL's spellings into the catalog's. */
final class TypeParser {
    private static final Map<String, String> SPELLINGS = Map.of(
            "int", "int4",
            "integer", "int4",
            "smallint", "int2",
            "bigint", "int8",
            "real", "float4",
            "float", "float8",
            "decimal", "numeric",
            "dec", "numeric",
            "boolean", "bool");
    private static final Set<String> CHARACTERS = Cursor.words("character char nchar");
    private static final Set<String> INTERVAL_FIELDS = Cursor.words("year month day hour minute second to");

    private final Cursor in;
    private boolean modified;

    private TypeParser(Cursor in) {
        this.in = in;
    }

    /** Reads the type that a value is cast to. */
    static Expr cast(Cursor in, Expr value) {
        TypeParser parser = new TypeParser(in);
        List<String> type = parser.name();
        parser.intervalFields(type);
        boolean array = in.take("array");
        while (in.take("[")) {
            array = true;
            if (!in.at("]")) {
                in.next();
            }
            in.expect("]");
        }
        return new Expr.Cast(value, type, parser.modified, array);
    }

    /** Reads a constant such as {@code date '2024-03-01'}, or else nothing. */
    static @Nullable Expr typedLiteral(Cursor in) {
        int start = in.position();
        TypeParser parser = new TypeParser(in);
        List<String> type = parser.name();
        if (in.peek(0).kind() != Token.Kind.STRING) {
            in.rewind(start);
            return null;
        }
        Expr literal = new Expr.Literal(in.position());
        in.next();
        parser.intervalFields(type);
        return new Expr.Cast(literal, type, parser.modified, false);
    }

    private List<String> name() {
        if (in.take("double", "precision")) {
            return builtIn("float8");
        }
        if (in.atAny(CHARACTERS) || in.at("national", "character") || in.at("national", "char")) {
            in.take("national");
            in.next();
            // Without a length, a character is cut to one.
            modified = !in.take("varying");
            return builtIn(modified ? "bpchar" : "varchar");
        }
        if (in.take("bit", "varying")) {
            return builtIn("varbit");
        }
        if (in.at("timestamp") || in.at("time")) {
            String name = in.next().value();
            modifiers();
            in.take("without", "time", "zone");
            return builtIn(in.take("with", "time", "zone") ? name + "tz" : name);
        }
        if (in.atAny(SPELLINGS.keySet())) {
            return builtIn(Objects.requireNonNull(SPELLINGS.get(in.next().value())));
        }
        List<String> name = in.qualifiedName();
        modifiers();
        return name;
    }

    private List<String> builtIn(String name) {
        modifiers();
        return List.of("pg_catalog", name);
    }

    private void modifiers() {
        int length = 1;
        while (in.peek(length).kind() == Token.Kind.NUMBER
                || in.peek(length).is(",")
                || in.peek(length).is("-")) {
            length++;
        }
        if (length > 1 && in.at("(") && in.peek(length).is(")")) {
            in.rewind(in.position() + length + 1);
            modified = true;
        }
    }

    private void intervalFields(List<String> type) {
        while (type.equals(List.of("interval")) && in.atAny(INTERVAL_FIELDS)) {
            in.next();
            modifiers();
        }
    }
}
