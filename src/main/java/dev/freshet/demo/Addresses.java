package dev.freshet.demo;

import java.net.URI;
import java.nio.file.Path;

/**
 * Where a running demo's parts are.
 *
 * @param shop the shop through Freshet
 * @param edge the shop through an edge that stands before the gateway
 * @param origin the shop itself
 * @param database a URL that psql takes
 */
public record Addresses(URI shop, URI edge, URI dashboard, URI origin, String database, Path folder) {
    /** The addresses, and one thing to try. */
    public String welcome() {
        return """
                Freshet's demo is running. Ctrl-C stops it.

                  Shop       %1$s/
                  Edge       %8$s/
                  Dashboard  %2$s/
                  Uncached   %3$s/
                  Database   %4$s
                  Files      %5$s

                Try this. Ask for a page twice, for a miss and then a hit:

                  curl -si %1$s/product/%6$s | grep -iE 'cache-status|class="price"'

                Change its price behind the shop's back, and ask again:

                  psql %4$s -c 'update product set price = price + 1 where id = %6$s'

                The page is fresh, and any other product that you had opened, such as /product/%7$s, is still a hit.
                Without psql, use the form at %1$s/product/%6$s/edit

                In a browser, open %8$s/product/%6$s and reload it. The page says where it came from
                (origin, gateway, edge or this device), and tells you when a change has made it stale.
                """.formatted(shop, dashboard, origin, database, folder, Script.RESERVED, Script.RESERVED + 1, edge);
    }
}
