package dev.freshet.capture.session;

import dev.freshet.footprint.Query.Parameter;
import dev.freshet.row.Cell;
import java.util.ArrayList;
import java.util.List;

/** Turns the arguments of EXECUTE into the parameters that the prepared statement gets. */
final class Arguments {
    private static final long OTHER = -1;
    private static final long NUMERIC = 1700;

    private Arguments() {}

    static long type(String name) {
        return switch (name) {
            case "unknown" -> 0;
            case "bool", "boolean" -> 16;
            case "int8", "bigint" -> 20;
            case "int2", "smallint" -> 21;
            case "int", "int4", "integer" -> 23;
            case "text" -> 25;
            case "varchar", "character varying" -> 1043;
            case "date" -> 1082;
            case "timestamp" -> 1114;
            case "timestamptz" -> 1184;
            case "numeric", "decimal" -> NUMERIC;
            case "uuid" -> 2950;
            default -> OTHER;
        };
    }

    static List<Parameter> bind(List<Command.Argument> arguments, List<Long> types) {
        List<Parameter> parameters = new ArrayList<>();
        for (Command.Argument argument : arguments) {
            long type = parameters.size() < types.size() ? types.get(parameters.size()) : 0;
            boolean exact = type != OTHER && (!argument.fraction() || type == NUMERIC);
            parameters.add(new Parameter(Math.max(type, 0), exact ? argument.value() : Cell.UNKNOWN));
        }
        return parameters;
    }
}
