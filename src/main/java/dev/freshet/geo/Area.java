package dev.freshet.geo;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A rectangle on the map with its borders, in millionths of a degree, so that every reader draws it alike.
 * If {@code west} is above {@code east}, it crosses the 180th meridian.
 */
public record Area(int south, int west, int north, int east) {
    static final int POLE = 90_000_000;
    static final int ANTIMERIDIAN = 180_000_000;

    public static final Area WORLD = new Area(-POLE, -ANTIMERIDIAN, POLE, ANTIMERIDIAN);

    /** What {@link #parse} takes, for messages. */
    public static final String FORM = "SOUTH,WEST,NORTH,EAST in degrees, such as 52.48,13.35,52.54,13.45";

    private static final Pattern DEGREES = Pattern.compile(" *-?\\d{1,3}(\\.\\d{1,20})? *");

    public Area {
        if (!isValid(south, west, north, east)) {
            throw new IllegalArgumentException("no such area");
        }
    }

    /** Reads {@code SOUTH,WEST,NORTH,EAST} in decimal degrees. */
    public static Optional<Area> parse(String text) {
        String[] parts = text.split(",", 5);
        if (parts.length != 4 || !Arrays.stream(parts).allMatch(DEGREES.asMatchPredicate())) {
            return Optional.empty();
        }
        int[] sides = Arrays.stream(parts)
                .mapToInt(part -> micro(Double.parseDouble(part)))
                .toArray();
        return isValid(sides[0], sides[1], sides[2], sides[3])
                ? Optional.of(new Area(sides[0], sides[1], sides[2], sides[3]))
                : Optional.empty();
    }

    public boolean contains(Place place) {
        int latitude = micro(place.latitude());
        return south <= latitude && latitude <= north && spans(micro(place.longitude()));
    }

    public boolean overlaps(Area other) {
        return south <= other.north && other.south <= north && (spans(other.west) || other.spans(west));
    }

    @Override
    public String toString() {
        return IntStream.of(south, west, north, east)
                .mapToObj(
                        side -> BigDecimal.valueOf(side, 6).stripTrailingZeros().toPlainString())
                .collect(Collectors.joining(","));
    }

    static int micro(double degrees) {
        return (int) Math.round(degrees * 1e6);
    }

    private boolean spans(int longitude) {
        return west <= east ? west <= longitude && longitude <= east : west <= longitude || longitude <= east;
    }

    private static boolean isValid(int south, int west, int north, int east) {
        return -POLE <= south
                && south <= north
                && north <= POLE
                && Math.abs((long) west) <= ANTIMERIDIAN
                && Math.abs((long) east) <= ANTIMERIDIAN;
    }
}
