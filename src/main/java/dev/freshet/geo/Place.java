package dev.freshet.geo;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A point on the globe, in degrees. It is kept to seven decimals (about a centimetre), so its text names exactly the
 * same point, and whoever reads that text finds the same cell of a grid.
 */
public record Place(double latitude, double longitude) {
    /** Its value is {@code LAT,LON}, or {@link #NONE}. */
    public static final String HEADER = "Freshet-Place";

    /** Said outright, so that a reader can tell a page without a place from one whose header was lost. */
    public static final String NONE = "none";

    private static final int MAX_ZOOM = 30;

    private static final int DECIMALS = 7;
    private static final double STEPS_PER_DEGREE = 1e7;
    private static final Pattern DEGREES = Pattern.compile("-?[0-9]{1,3}(\\.[0-9]{1,60})?");
    private static final Pattern PAIR = Pattern.compile("([^, \t]++)[ \t]*+,[ \t]*+([^, \t]++)");
    private static final Pattern WHOLE = Pattern.compile("[0-9]{1,10}");

    public Place {
        if (!isOnGlobe(latitude, longitude)) {
            throw new IllegalArgumentException("A latitude lies between -90 and 90, and a longitude between -180 and"
                    + " 180, unlike " + latitude + "," + longitude);
        }
        latitude = steps(latitude) / STEPS_PER_DEGREE;
        longitude = steps(longitude) / STEPS_PER_DEGREE;
    }

    /** Reads {@code LAT,LON}. Blanks may stand around the comma. */
    public static Optional<Place> parse(String text) {
        Matcher pair = PAIR.matcher(text);
        return pair.matches() ? parse(pair.group(1), pair.group(2)) : Optional.empty();
    }

    /** Reads two plain decimal numbers: an optional minus, digits, and an optional fraction. */
    public static Optional<Place> parse(String latitude, String longitude) {
        if (!DEGREES.matcher(latitude).matches() || !DEGREES.matcher(longitude).matches()) {
            return Optional.empty();
        }
        double north = Double.parseDouble(latitude);
        double east = Double.parseDouble(longitude);
        return isOnGlobe(north, east) ? Optional.of(new Place(north, east)) : Optional.empty();
    }

    /** The middle of a Web Mercator tile, counted from the north-west corner. */
    public static Optional<Place> ofTile(String zoom, String x, String y) {
        if (!Stream.of(zoom, x, y).allMatch(WHOLE.asMatchPredicate()) || Long.parseLong(zoom) > MAX_ZOOM) {
            return Optional.empty();
        }
        double side = 1 << Integer.parseInt(zoom);
        double across = (Long.parseLong(x) + 0.5) / side;
        double down = (Long.parseLong(y) + 0.5) / side;
        if (across > 1 || down > 1) {
            return Optional.empty();
        }
        // StrictMath, so that every node gives a tile the same place.
        double latitude = Math.toDegrees(StrictMath.atan(StrictMath.sinh(Math.PI * (1 - 2 * down))));
        return Optional.of(new Place(latitude, across * 360 - 180));
    }

    /** The canonical text: {@code LAT,LON} without blanks, exponents or trailing zeros. */
    @Override
    public String toString() {
        return text(latitude) + "," + text(longitude);
    }

    private static boolean isOnGlobe(double latitude, double longitude) {
        return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
    }

    private static long steps(double degrees) {
        return Math.round(degrees * STEPS_PER_DEGREE);
    }

    private static String text(double degrees) {
        return BigDecimal.valueOf(steps(degrees), DECIMALS).stripTrailingZeros().toPlainString();
    }
}
