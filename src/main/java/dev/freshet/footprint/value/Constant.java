package dev.freshet.footprint.value;

import dev.freshet.row.Cell;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A literal or a parameter, with its type: {@link Types#UNTYPED} until something gives it one. */
public record Constant(Cell cell, long type) {
    public static final Constant UNKNOWN = new Constant(Cell.UNKNOWN, Types.UNTYPED);
    public static final Constant NULL = new Constant(Cell.NULL, Types.UNTYPED);

    private static final Pattern INTEGER = Pattern.compile("-?\\d+");

    private static final Pattern SMALL_INTEGER = Pattern.compile("-?\\d{1,15}");

    /** An untyped parameter may turn out to be a float, in which only such results are exact. */
    private static final int EXACT_BITS = 53;

    public static Constant of(String text, long type) {
        return new Constant(new Cell.Text(text), type);
    }

    public @Nullable String text() {
        return cell instanceof Cell.Text known ? known.text() : null;
    }

    public boolean isNull() {
        return Cell.NULL.equals(cell);
    }

    /** Whether it may be this boolean. */
    public boolean mayBe(boolean truth) {
        String text = text();
        Value value = text == null ? null : Domain.truth(text);
        return value == null ? !isNull() : value.equals(Value.Quantity.of(truth ? 1 : 0));
    }

    /** Whether the comparison may be true; only exact numbers are told apart. */
    public boolean mayCompare(Comparison comparison, Constant other) {
        Value mine = exactNumber();
        Value theirs = other.exactNumber();
        return mine == null || theirs == null || comparison.holds(mine.compareTo(theirs));
    }

    /** The result of a cast, which is unknown if the cast could round, cut or respell it. */
    public Constant as(long target) {
        String text = text();
        if (text == null) {
            return this;
        }
        boolean keepsText = type == target
                || type == Types.UNTYPED
                || Types.isText(type)
                || (Types.isExact(type) && (target == Types.NUMERIC || Types.isFloat(target)))
                || (Types.isExact(type)
                        && Types.isInteger(target)
                        && INTEGER.matcher(text).matches());
        return keepsText ? new Constant(cell, target) : UNKNOWN;
    }

    public Constant negated() {
        String text = text();
        if (text == null || !Types.isExact(type) || Domain.number(text) == null || text.contains(" ")) {
            return UNKNOWN;
        }
        return of(text.startsWith("-") ? text.substring(1) : "-" + text, type);
    }

    /** The sum, difference or product of two integers, of which one may get its type from the other. */
    public Constant combined(String operator, Constant other) {
        BigInteger left = smallInteger();
        BigInteger right = other.smallInteger();
        if (left == null || right == null || (type == Types.UNTYPED && other.type == Types.UNTYPED)) {
            return UNKNOWN;
        }
        BigInteger result = switch (operator) {
            case "+" -> left.add(right);
            case "-" -> left.subtract(right);
            case "*" -> left.multiply(right);
            default -> throw new IllegalArgumentException(operator);
        };
        return result.bitLength() <= EXACT_BITS ? of(result.toString(), Types.NUMERIC) : UNKNOWN;
    }

    private @Nullable BigInteger smallInteger() {
        String text = text();
        return text != null
                        && (type == Types.UNTYPED || Types.isExact(type))
                        && SMALL_INTEGER.matcher(text).matches()
                ? new BigInteger(text)
                : null;
    }

    /** The elements of an array of one dimension, or null if they cannot be told. */
    public @Nullable List<Constant> elements(long elementType) {
        String text = text();
        if (text == null || !text.startsWith("{") || !text.endsWith("}")) {
            return null;
        }
        List<Constant> elements = new ArrayList<>();
        StringBuilder element = new StringBuilder();
        boolean inQuotes = false;
        boolean quoted = false;
        for (int i = 1; i < text.length() && text.length() > 2; i++) {
            char c = text.charAt(i);
            if (inQuotes && c != '"') {
                element.append(c == '\\' && i + 1 < text.length() ? text.charAt(++i) : c);
            } else if (c == '"' && (inQuotes || (!quoted && element.isEmpty()))) {
                inQuotes = !inQuotes;
                quoted = true;
            } else if (c == ',' || i == text.length() - 1) {
                String value = quoted ? element.toString() : element.toString().trim();
                elements.add(!quoted && value.equalsIgnoreCase("null") ? NULL : of(value, elementType));
                element.setLength(0);
                quoted = false;
            } else if (quoted || c == '{' || c == '\\' || c == '"' || c < ' ') {
                return null;
            } else if (c != ' ' || !element.isEmpty()) {
                element.append(c);
            }
        }
        return inQuotes ? null : elements;
    }

    private @Nullable Value exactNumber() {
        String text = text();
        return text != null && Types.isExact(type) ? Domain.number(text) : null;
    }
}
