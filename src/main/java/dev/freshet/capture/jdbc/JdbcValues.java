package dev.freshet.capture.jdbc;

import dev.freshet.footprint.Query.Parameter;
import dev.freshet.row.Cell;
import java.math.BigDecimal;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The parameter that pgjdbc sends for a setter's value. Where it converts or rounds, the value counts as unknown. */
final class JdbcValues {
    static final Parameter UNKNOWN = new Parameter(0, Cell.UNKNOWN);
    private static final int MAX_SCALE = 1000;

    private record Typed(int jdbcType, long oid, String text) {}

    private JdbcValues() {}

    static Parameter of(String setter, Object[] arguments, boolean stringsAreVarchar) {
        if (setter.equals("setNull") || arguments[1] == null) {
            return new Parameter(0, Cell.NULL);
        }
        Typed typed = typed(arguments[1], stringsAreVarchar);
        if (typed == null
                || arguments.length > 3
                || (arguments.length == 3 && !Objects.equals(arguments[2], typed.jdbcType()))) {
            return UNKNOWN;
        }
        return new Parameter(typed.oid(), new Cell.Text(typed.text()));
    }

    private static @Nullable Typed typed(Object value, boolean stringsAreVarchar) {
        if (value instanceof String text) {
            return new Typed(Types.VARCHAR, stringsAreVarchar ? 1043 : 0, text);
        } else if (value instanceof Long) {
            return new Typed(Types.BIGINT, 20, value.toString());
        } else if (value instanceof Integer) {
            return new Typed(Types.INTEGER, 23, value.toString());
        } else if (value instanceof Short || value instanceof Byte) {
            return new Typed(Types.SMALLINT, 21, value.toString());
        } else if (value instanceof Boolean truth) {
            return new Typed(Types.BOOLEAN, 16, truth ? "t" : "f");
        } else if (value instanceof Double) {
            return new Typed(Types.DOUBLE, 701, value.toString());
        } else if (value instanceof BigDecimal number && Math.abs((long) number.scale()) <= MAX_SCALE) {
            return new Typed(Types.NUMERIC, 1700, number.toPlainString());
        } else if (value instanceof UUID) {
            return new Typed(Types.OTHER, 2950, value.toString());
        } else if (value instanceof LocalDate date && isPlain(date.atStartOfDay())) {
            return new Typed(Types.DATE, 1082, date.toString());
        } else if (value instanceof LocalDateTime time && isPlain(time)) {
            return new Typed(Types.TIMESTAMP, 1114, text(time));
        } else if (value instanceof OffsetDateTime time && isPlain(time.toLocalDateTime())) {
            return new Typed(
                    Types.TIMESTAMP_WITH_TIMEZONE,
                    1184,
                    text(time.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime()) + "+00");
        }
        return null;
    }

    private static boolean isPlain(LocalDateTime time) {
        return time.getYear() > 1
                && time.getYear() < 9999
                && time.truncatedTo(ChronoUnit.MICROS).equals(time);
    }

    private static String text(LocalDateTime time) {
        return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time).replace('T', ' ');
    }
}
