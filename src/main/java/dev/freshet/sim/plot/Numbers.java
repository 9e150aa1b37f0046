package dev.freshet.sim.plot;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;

/** Numbers as text, the same in every locale. */
public final class Numbers {
    private Numbers() {}

    /** For programs: so many significant digits, with no separators; empty if there is no value. */
    public static String plain(double value, int digits) {
        return Double.isFinite(value) ? rounded(value, digits).toPlainString() : "";
    }

    /** For people: whole from 100 up, three digits below, and commas. */
    public static String brief(double value) {
        return Math.abs(value) >= 100 ? grouped(Math.rint(value), 15) : grouped(value, 3);
    }

    static String grouped(double value, int digits) {
        DecimalFormat format = new DecimalFormat("#,##0.############", DecimalFormatSymbols.getInstance(Locale.ROOT));
        return Double.isFinite(value) ? format.format(rounded(value, digits)) : "none";
    }

    private static BigDecimal rounded(double value, int digits) {
        return new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    }
}
