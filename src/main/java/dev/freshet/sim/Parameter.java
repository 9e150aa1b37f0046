package dev.freshet.sim;

import dev.freshet.core.SetupException;
import java.math.BigDecimal;
import java.util.regex.Pattern;

/**
 * A number that a flag can set: {@code --003.clients} for one paper, {@code --clients} for all that have it.
 *
 * @param name in lower case with hyphens; papers that share a name should share its meaning and unit
 * @param standard the paper's own value
 * @param brief its value in a short run
 * @param sentence what it is, with its unit
 */
public record Parameter(
        String name, double standard, double brief, double min, double max, boolean whole, String sentence) {
    private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9-]*");
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(\\d{1,20}(\\.\\d{0,20})?|\\.\\d{1,20})([eE][-+]?\\d{1,2})?");

    public Parameter {
        if (!NAME.matcher(name).matches() || Math.min(standard, brief) < min || Math.max(standard, brief) > max) {
            throw new IllegalArgumentException("the parameter " + name + " has a bad name or default");
        }
    }

    public static Parameter whole(String name, int standard, int min, int max, String sentence) {
        return new Parameter(name, standard, standard, min, max, true, sentence);
    }

    public static Parameter real(String name, double standard, double min, double max, String sentence) {
        return new Parameter(name, standard, standard, min, max, false, sentence);
    }

    /** The same, with another default. */
    public Parameter byDefault(double value) {
        return new Parameter(name, value, value, min, max, whole, sentence);
    }

    /** The same, with another default in a short run. */
    public Parameter whenShort(double value) {
        return new Parameter(name, standard, value, min, max, whole, sentence);
    }

    /** Reads a flag's value, or refuses it with the range. */
    public double parse(String flag, String text) {
        double value = NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
        if (!(value >= min && value <= max) || (whole && value != Math.rint(value))) {
            throw new SetupException(
                    "Set " + flag + " to a " + (whole ? "whole " : "") + "number from " + range() + ".");
        }
        return value;
    }

    public String range() {
        return plain(min) + " to " + plain(max);
    }

    /** A value as one would type it, in any locale. */
    public static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
