package dev.freshet.capture.tap;

import dev.freshet.capture.session.ArrayLiteral;
import dev.freshet.row.Cell;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Turns a parameter in binary format into the text that stands for the same value. */
final class BinaryValues {
    private static final long EPOCH_DAY = LocalDate.of(2000, 1, 1).toEpochDay();
    private static final long MICROS_A_DAY = 86_400_000_000L;
    private static final long FIRST_DAY = LocalDate.of(1, 1, 1).toEpochDay() - EPOCH_DAY;
    private static final long LAST_DAY = LocalDate.of(9999, 12, 31).toEpochDay() - EPOCH_DAY;
    private static final int MAX_NUMERIC_GROUPS = 250;
    private static final Set<Long> ARRAYS = Set.of(
            1000L, 1001L, 1003L, 1005L, 1007L, 1009L, 1014L, 1015L, 1016L, 1021L, 1022L, 1028L, 1115L, 1182L, 1183L,
            1185L, 1231L, 2951L);

    private BinaryValues() {}

    static Cell read(long type, ByteBuf value, @Nullable String encoding) {
        try {
            String text = ARRAYS.contains(type) ? array(value, encoding) : scalar(type, value, encoding);
            return text == null || value.isReadable() ? Cell.UNKNOWN : new Cell.Text(text);
        } catch (IndexOutOfBoundsException | IllegalArgumentException malformed) {
            return Cell.UNKNOWN;
        }
    }

    private static @Nullable String scalar(long type, ByteBuf value, @Nullable String encoding) {
        return switch ((int) type) {
            case 16 -> value.readBoolean() ? "t" : "f";
            case 17 -> "\\x" + ByteBufUtil.hexDump(value.readSlice(value.readableBytes()));
            case 19, 25, 1042, 1043 -> Text.decode(value.readSlice(value.readableBytes()), encoding);
            case 20 -> Long.toString(value.readLong());
            case 21 -> Short.toString(value.readShort());
            case 23 -> Integer.toString(value.readInt());
            case 26 -> Long.toString(value.readUnsignedInt());
            case 700 -> Float.toString(value.readFloat());
            case 701 -> Double.toString(value.readDouble());
            case 1082 -> date(value.readInt());
            case 1083 -> time(value.readLong());
            case 1114 -> timestamp(value.readLong(), "");
            case 1184 -> timestamp(value.readLong(), "+00");
            case 1700 -> numeric(value);
            case 2950 -> new UUID(value.readLong(), value.readLong()).toString();
            default -> null;
        };
    }

    private static @Nullable String date(long days) {
        if (days == Integer.MAX_VALUE || days == Integer.MIN_VALUE) {
            return days > 0 ? "infinity" : "-infinity";
        }
        return days < FIRST_DAY || days > LAST_DAY
                ? null
                : LocalDate.ofEpochDay(EPOCH_DAY + days).toString();
    }

    private static @Nullable String time(long micros) {
        return micros < 0 || micros >= MICROS_A_DAY
                ? null
                : DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(micros * 1000));
    }

    private static @Nullable String timestamp(long micros, String zone) {
        if (micros == Long.MAX_VALUE || micros == Long.MIN_VALUE) {
            return micros > 0 ? "infinity" : "-infinity";
        }
        String date = date(Math.floorDiv(micros, MICROS_A_DAY));
        return date == null ? null : date + " " + time(Math.floorMod(micros, MICROS_A_DAY)) + zone;
    }

    /** Digits in base 10,000, the first of which stands at the power {@code weight}. */
    private static @Nullable String numeric(ByteBuf value) {
        int groups = value.readUnsignedShort();
        int weight = value.readShort();
        int sign = value.readUnsignedShort();
        int scale = value.readUnsignedShort();
        if (groups > MAX_NUMERIC_GROUPS || Math.abs(weight) > MAX_NUMERIC_GROUPS || scale > 4 * MAX_NUMERIC_GROUPS) {
            return null;
        }
        BigInteger digits = BigInteger.ZERO;
        for (int i = 0; i < groups; i++) {
            digits = digits.multiply(BigInteger.valueOf(10_000)).add(BigInteger.valueOf(value.readShort()));
        }
        BigDecimal number = new BigDecimal(digits, 4 * (groups - 1 - weight)).setScale(scale, RoundingMode.DOWN);
        return switch (sign) {
            case 0x0000 -> number.toPlainString();
            case 0x4000 -> number.negate().toPlainString();
            case 0xC000 -> "NaN";
            case 0xD000 -> "Infinity";
            case 0xF000 -> "-Infinity";
            default -> null;
        };
    }

    /** Only an array of one dimension that starts at 1. */
    private static @Nullable String array(ByteBuf value, @Nullable String encoding) {
        int dimensions = value.readInt();
        value.skipBytes(Integer.BYTES);
        long elementType = value.readUnsignedInt();
        if (dimensions != 1) {
            return dimensions == 0 ? "{}" : null;
        }
        int count = value.readInt();
        if (value.readInt() != 1) {
            return null;
        }
        List<@Nullable String> elements = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int length = value.readInt();
            String element = length < 0 ? null : scalar(elementType, value.readSlice(length), encoding);
            if (length >= 0 && element == null) {
                return null;
            }
            elements.add(element);
        }
        return ArrayLiteral.of(elements);
    }
}
