package dev.freshet.footprint.value;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import dev.freshet.catalog.Catalog.DataType;
import dev.freshet.catalog.Relation;
import dev.freshet.footprint.value.Value.Characters;
import dev.freshet.footprint.value.Value.Quantity;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The way that a column's values compare.
 *
 * @param type the column's base type, with the types that compare alike counted as one
 * @param labels an enum's labels
 */
public record Domain(Kind kind, long type, List<String> labels) {
    public enum Kind {
        NUMBER,
        /** Compared with a margin, since the type that PostgreSQL rounds a constant to depends on its company. */
        FLOAT,
        TEXT,
        /** {@code char(n)}, whose trailing spaces do not count. */
        PADDED,
        /** {@code citext}. Equal keys only may be equal: the extension's operators can be off the search path. */
        CASELESS,
        BOOLEAN,
        UUID,
        BYTES,
        ENUM,
        TIME
    }

    private static final int MAX_DIGITS = 1_000;
    private static final BigDecimal FLOAT_MARGIN = new BigDecimal("1e-5");
    private static final BigDecimal FLOAT_FLOOR = new BigDecimal("1e-37");
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");
    private static final Pattern HEX = Pattern.compile("[0-9a-f]*");
    private static final Domain NUMBERS = new Domain(Kind.NUMBER, Types.NUMERIC, List.of());

    /** The domain of a base type, or null if its values are not understood. */
    public static @Nullable Domain of(DataType type, Relation.Collation collation) {
        long oid = type.oid();
        if (collation == Relation.Collation.NONDETERMINISTIC) {
            return null;
        } else if (Types.isExact(oid)) {
            return NUMBERS;
        } else if (Types.isText(oid)) {
            return new Domain(Kind.TEXT, Types.TEXT, List.of());
        }
        Kind kind = kindOf(type);
        return kind == null ? null : new Domain(kind, oid, type.labels());
    }

    private static @Nullable Kind kindOf(DataType type) {
        long oid = type.oid();
        if (Types.isFloat(oid)) {
            return Kind.FLOAT;
        } else if (Types.isTemporal(oid)) {
            return Kind.TIME;
        } else if (type.kind() == DataType.Kind.ENUM) {
            return Kind.ENUM;
        } else if ("citext".equals(type.extension()) && type.name().name().equals("citext")) {
            return Kind.CASELESS;
        }
        return Map.of(
                        Types.BOOL,
                        Kind.BOOLEAN,
                        Types.BPCHAR,
                        Kind.PADDED,
                        Types.UUID,
                        Kind.UUID,
                        Types.BYTEA,
                        Kind.BYTES)
                .get(oid);
    }

    /** Whether equal keys, and no others, mean equal values: only then can a join carry them. */
    public boolean isExact() {
        return kind != Kind.FLOAT && kind != Kind.CASELESS;
    }

    /** The value of a cell, or null if it cannot be told. */
    public @Nullable Value parse(String text) {
        return switch (kind) {
            case NUMBER, FLOAT -> number(text);
            case TEXT -> new Characters(text);
            case PADDED -> new Characters(CharMatcher.is(' ').trimTrailingFrom(text));
            case CASELESS -> CharMatcher.ascii().matchesAllOf(text) ? new Characters(Ascii.toLowerCase(text)) : null;
            case BOOLEAN -> truth(text);
            case UUID -> hex(CharMatcher.anyOf("{}-").removeFrom(text));
            case BYTES -> bytes(text);
            case ENUM -> labels.contains(text) ? Quantity.of(labels.indexOf(text)) : null;
            case TIME -> {
                Span span = Moment.span(text, type, type, null);
                yield span == null ? null : span.low();
            }
        };
    }

    /** What a constant may be when it is compared with such a column, or null if it cannot be told. */
    @Nullable
    Span read(String text, long given, @Nullable String zone) {
        boolean own = given == Types.UNTYPED || given == type;
        return switch (kind) {
            case NUMBER, FLOAT -> {
                Quantity number = own || Types.isExact(given) || Types.isFloat(given) ? number(text) : null;
                yield number != null && (kind == Kind.FLOAT || Types.isFloat(given)) ? around(number) : Span.of(number);
            }
            case TIME -> own || Types.isTemporal(given) ? Moment.span(text, own ? type : given, type, zone) : null;
            case TEXT, CASELESS -> own || Types.isText(given) ? Span.of(parse(text)) : null;
            case PADDED -> own || (Types.isText(given) && !text.endsWith(" ")) ? Span.of(parse(text)) : null;
            case BOOLEAN, UUID, BYTES, ENUM -> own ? Span.of(parse(text)) : null;
        };
    }

    /** A value as a SQL constant. */
    String literal(Value value) {
        if (value instanceof Characters characters) {
            return quote((kind == Kind.BYTES ? "\\x" : "") + characters.text());
        }
        Quantity quantity = (Quantity) value;
        String special = quantity.rank() < 0 ? "-infinity" : quantity.rank() == 1 ? "infinity" : "NaN";
        return switch (kind) {
            case BOOLEAN -> String.valueOf(quantity.amount().signum() > 0);
            case ENUM -> quote(labels.get(quantity.amount().intValue()));
            case TIME -> {
                boolean zoned = type == Types.TIMESTAMPTZ;
                String text = quantity.rank() == 0 ? Moment.format(quantity) + (zoned ? "Z" : "") : special;
                yield (zoned ? "timestamptz " : "timestamp ") + quote(text);
            }
            default -> quantity.rank() == 0 ? quantity.amount().toPlainString() : "numeric " + quote(special);
        };
    }

    static String quote(String text) {
        return (text.contains("\\") ? "E'" : "'") + text.replace("\\", "\\\\").replace("'", "''") + "'";
    }

    static @Nullable Quantity number(String text) {
        String bare = text.trim();
        if (bare.length() <= MAX_DIGITS && DECIMAL.matcher(bare).matches()) {
            return new Quantity(0, new BigDecimal(bare));
        }
        return switch (Ascii.toLowerCase(bare)) {
            case "nan" -> Quantity.beyond(2);
            case "infinity", "inf" -> Quantity.beyond(1);
            case "-infinity", "-inf" -> Quantity.beyond(-1);
            default -> null;
        };
    }

    static @Nullable Quantity truth(String text) {
        return switch (Ascii.toLowerCase(text.trim())) {
            case "t", "true", "y", "yes", "on", "1" -> Quantity.of(1);
            case "f", "false", "n", "no", "off", "0" -> Quantity.of(0);
            default -> null;
        };
    }

    private static Span around(Quantity number) {
        BigDecimal margin = number.amount().abs().multiply(FLOAT_MARGIN).max(FLOAT_FLOOR);
        return new Span(number.plus(margin.negate()), number.plus(margin));
    }

    private static @Nullable Value bytes(String text) {
        if (text.startsWith("\\x")) {
            return hex(text.substring(2));
        }
        boolean plain = !text.contains("\\") && CharMatcher.ascii().matchesAllOf(text);
        return plain ? new Characters(HexFormat.of().formatHex(text.getBytes(StandardCharsets.US_ASCII))) : null;
    }

    private static @Nullable Value hex(String digits) {
        String lower = Ascii.toLowerCase(digits);
        return HEX.matcher(lower).matches() ? new Characters(lower) : null;
    }
}
