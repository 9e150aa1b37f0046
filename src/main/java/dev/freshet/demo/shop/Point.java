package dev.freshet.demo.shop;

import java.math.BigDecimal;
import java.util.List;

/** A point on the globe, in degrees. Distances treat the ground as flat, which is close enough within a town. */
record Point(double latitude, double longitude) {
    /** A range of latitudes and one of longitudes. */
    record Box(double south, double north, double west, double east) {}

    private static final double KM_PER_DEGREE = 111.2;

    static boolean isDegrees(String text, int limit) {
        return text.matches("-?\\d{1,3}(\\.\\d{1,20})?") && Math.abs(Double.parseDouble(text)) <= limit;
    }

    static String text(double degrees) {
        return BigDecimal.valueOf(degrees).stripTrailingZeros().toPlainString();
    }

    /** The page of the stores near here. */
    String path() {
        return "/stores/near?lat=" + text(latitude) + "&lon=" + text(longitude);
    }

    /** The box that reaches this far in each direction, in two parts where it crosses the date line. */
    List<Box> around(double km) {
        double south = latitude - km / KM_PER_DEGREE;
        double north = latitude + km / KM_PER_DEGREE;
        double west = longitude - km / kmPerDegreeEast();
        double east = longitude + km / kmPerDegreeEast();
        if (east - west >= 360) {
            return List.of(new Box(south, north, -180, 180));
        }
        Box box = new Box(south, north, west, east);
        double turn = east > 180 ? -360 : west < -180 ? 360 : 0;
        return turn == 0 ? List.of(box) : List.of(box, new Box(south, north, west + turn, east + turn));
    }

    double kmNorthTo(Point other) {
        return (other.latitude - latitude) * KM_PER_DEGREE;
    }

    double kmEastTo(Point other) {
        return Math.IEEEremainder(other.longitude - longitude, 360) * kmPerDegreeEast();
    }

    private double kmPerDegreeEast() {
        return KM_PER_DEGREE * Math.cos(Math.toRadians(latitude));
    }
}
