package dev.freshet.config;

import com.google.common.net.HostAndPort;
import dev.freshet.core.SetupException;
import dev.freshet.geo.Area;
import dev.freshet.geo.Grid;
import dev.freshet.geo.Layout;
import dev.freshet.geo.Plan;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * Reports by area. Up to {@code destinations} the settings are a gateway's; the secret belongs on both sides; the
 * rest are those of an edge with an area.
 *
 * @param enabled Whether the gateway reports by area.
 * @param order The grid has 2 to this power columns, and as many rows.
 * @param adjust Whether the grid's lines follow the stored pages' places, so that its cells hold about as many each.
 * @param bounds Where an even grid lies, as SOUTH,WEST,NORTH,EAST. It serves until the first adjustment.
 * @param schedule The order of the filters on the carousel.
 * @param depth A cycle of mbsm or masm has 2 to this power subcycles.
 * @param filterBits The length of one cell's filter on the carousel.
 * @param hashes The bits that a page sets in a filter on the carousel.
 * @param variableLength Whether coarser filters are longer. They then err less, but the cycle takes longer.
 * @param rate What the carousel sends in a second, to each listener and destination.
 * @param maxListeners The most connections that are held for ranges, and again for the carousel.
 * @param destinations Where the carousel is sent over UDP, each as HOST:PORT.
 * @param secret Authenticates datagrams; 16 or more printable characters.
 * @param listen What tells the edge of changes between its polls.
 * @param udpAddress Where the edge receives datagrams, as HOST:PORT.
 * @param keepOutside Whether the edge keeps pages from outside its area, for which it must follow the full reports.
 * @param linger How long the edge follows the full reports after they were last needed.
 */
@ConfigurationProperties("freshet.geo")
public record GeoProperties(
        @DefaultValue("false") boolean enabled,
        @DefaultValue("6") int order,
        @DefaultValue("true") boolean adjust,
        @DefaultValue("-90,-180,90,180") String bounds,
        @DefaultValue("mbsm") Layout.Method schedule,
        @DefaultValue("2") int depth,
        @DefaultValue("88") int filterBits,
        @DefaultValue("3") int hashes,
        @DefaultValue("false") boolean variableLength,
        @DefaultValue("32KB") DataSize rate,
        @DefaultValue("1000") int maxListeners,
        @DefaultValue List<String> destinations,
        @Nullable String secret,
        @DefaultValue("changes") Listen listen,
        @Nullable String udpAddress,
        @DefaultValue("true") boolean keepOutside,
        @DefaultValue("1m") Duration linger) {
    private static final int MAX_DESTINATIONS = 256;

    public enum Listen {
        /** A held connection, which brings the edge's range when something in it changes. */
        CHANGES,
        /** A held connection, which brings the edge's part of the carousel. */
        CAROUSEL,
        /** The carousel's datagrams. */
        UDP
    }

    public GeoProperties {
        // Not an IllegalArgumentException, since the binder's message would quote the value.
        if (secret != null ? !secret.matches("[!-~]{16,512}") : !destinations.isEmpty() || listen == Listen.UDP) {
            throw new SetupException("Datagrams need a freshet.geo.secret of 16 to 512 printable characters without"
                    + " spaces; openssl rand -hex 32 makes one.");
        }
        if (Area.parse(bounds).filter(area -> area.west() <= area.east()).isEmpty()) {
            throw new IllegalArgumentException("bounds must be " + Area.FORM + ", and not cross the 180th meridian");
        }
        var unused =
                plan(bounds, new Layout(schedule, order, depth), new Plan.Filters(filterBits, hashes, variableLength));
        if (rate.toKilobytes() < 1 || rate.toMegabytes() > 10) {
            throw new IllegalArgumentException("rate must be between 1KB and 10MB");
        }
        if (destinations.size() > MAX_DESTINATIONS) {
            throw new IllegalArgumentException("destinations must be " + MAX_DESTINATIONS + " at most");
        }
        destinations.forEach(destination -> requireAddress("destinations", destination));
        if (udpAddress != null) {
            requireAddress("udp-address", udpAddress);
        } else if (listen == Listen.UDP) {
            throw new IllegalArgumentException(
                    "listen cannot be udp without freshet.geo.udp-address, such as 0.0.0.0:7400");
        }
        Ranges.between("max-listeners", maxListeners, 0, 100_000);
        Ranges.positive("linger", linger);
    }

    /** The carousel's plan until the grid is first adjusted. */
    public Plan firstPlan() {
        return plan(bounds, new Layout(schedule, order, depth), new Plan.Filters(filterBits, hashes, variableLength));
    }

    /** Leaves out the secret. */
    @Override
    public String toString() {
        return "GeoProperties[enabled=" + enabled + ", schedule=" + schedule + "]";
    }

    private static Plan plan(String bounds, Layout layout, Plan.Filters filters) {
        return new Plan(Grid.even(Area.parse(bounds).orElseThrow(), layout.order()), layout, filters);
    }

    private static void requireAddress(String key, String text) {
        String advice = key + " must be HOST:PORT, such as 10.0.0.7:7400";
        try {
            HostAndPort address = HostAndPort.fromString(text);
            if (!address.getHost().isEmpty() && address.getPortOrDefault(0) > 0) {
                return;
            }
        } catch (IllegalArgumentException e) {
            advice += " (" + e.getMessage() + ")";
        }
        throw new IllegalArgumentException(advice);
    }
}
