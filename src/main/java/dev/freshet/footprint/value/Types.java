package dev.freshet.footprint.value;

/** The fixed ids of the built-in types whose values are understood. */
public final class Types {
    /** A quoted literal or an undeclared parameter, which takes the type of what it meets. */
    public static final long UNTYPED = 0;

    public static final long BOOL = 16;
    public static final long BYTEA = 17;
    public static final long INT8 = 20;
    public static final long INT2 = 21;
    public static final long INT4 = 23;
    public static final long TEXT = 25;
    public static final long FLOAT4 = 700;
    public static final long FLOAT8 = 701;
    public static final long UNKNOWN = 705;
    public static final long BPCHAR = 1042;
    public static final long VARCHAR = 1043;
    public static final long DATE = 1082;
    public static final long TIMESTAMP = 1114;
    public static final long TIMESTAMPTZ = 1184;
    public static final long NUMERIC = 1700;
    public static final long UUID = 2950;

    private Types() {}

    public static boolean isInteger(long type) {
        return type == INT2 || type == INT4 || type == INT8;
    }

    public static boolean isExact(long type) {
        return isInteger(type) || type == NUMERIC;
    }

    public static boolean isFloat(long type) {
        return type == FLOAT4 || type == FLOAT8;
    }

    public static boolean isText(long type) {
        return type == TEXT || type == VARCHAR;
    }

    public static boolean isTemporal(long type) {
        return type == DATE || type == TIMESTAMP || type == TIMESTAMPTZ;
    }
}
