package dev.freshet.attribution;

import java.util.Arrays;
import java.util.List;

/**
 * The requests at the origin at one moment. Pages and routes are given as sorted hashes, which are cheap to keep; a
 * collision makes a request seem present, which is the cautious mistake.
 */
final class InFlight {
    final List<Request> requests;
    final int[] pages;
    final int[] routes;

    InFlight(List<Request> requests) {
        this.requests = requests;
        this.pages =
                requests.stream().mapToInt(Request::page).distinct().sorted().toArray();
        this.routes = requests.stream()
                .mapToInt(request -> request.route.hashCode())
                .distinct()
                .sorted()
                .toArray();
    }

    boolean isIdle() {
        return requests.isEmpty();
    }

    boolean hasOtherThan(Request request) {
        return requests.stream().anyMatch(other -> !other.fillsSamePageAs(request));
    }

    boolean hasOnlyRouteOf(Request request) {
        return routes.length == 1 && routes[0] == request.route.hashCode();
    }

    static boolean has(int[] sorted, int hash) {
        return Arrays.binarySearch(sorted, hash) >= 0;
    }

    static int[] common(int[] one, int[] other) {
        for (int hash : one) {
            if (!has(other, hash)) {
                return Arrays.stream(one).filter(kept -> has(other, kept)).toArray();
            }
        }
        return one;
    }
}
