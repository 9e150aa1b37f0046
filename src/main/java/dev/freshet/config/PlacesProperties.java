package dev.freshet.config;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * How a tracked page gets its place, for reports by area.
 *
 * @param header Whether the origin may place a page with the response header Freshet-Place: LAT,LON. It overrides the rules.
 * @param rules Rules that read a place from the URL. The first whose host and path match applies.
 */
@ConfigurationProperties(value = "freshet.places", ignoreUnknownFields = false)
public record PlacesProperties(
        @DefaultValue("false") boolean header, @DefaultValue List<Rule> rules) {
    /**
     * One rule. Each key after the path names a variable of the path, or else a query parameter.
     *
     * @param host Host names without a port, such as *.example.com. Without any, the rule is for all.
     * @param path A path pattern, in which * stays within a segment, a closing ** takes the rest, and {name} is a variable.
     * @param latitude The name that holds the latitude, in degrees.
     * @param longitude The name that holds the longitude, in degrees.
     * @param point The name that holds both, as LAT,LON.
     * @param zoom The name that holds a tile's zoom. A path with {z}, {x} and {y} needs no keys.
     * @param x The name that holds a tile's column, from the west.
     * @param y The name that holds a tile's row, from the north.
     */
    public record Rule(
            @DefaultValue List<String> host,
            @Nullable String path,
            @Nullable String latitude,
            @Nullable String longitude,
            @Nullable String point,
            @Nullable String zoom,
            @Nullable String x,
            @Nullable String y) {}
}
