package dev.freshet.places;

import dev.freshet.config.PlacesProperties;
import dev.freshet.core.Headers;
import dev.freshet.core.SetupException;
import dev.freshet.geo.Place;
import dev.freshet.url.Resource;
import dev.freshet.web.PageLabels;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Labels a tracked page with its place; or as having none, and why if it was given a bad one. */
final class Places implements PageLabels {
    static final String NO_PLACE = "Freshet-No-Place";

    private static final int MAX_RULES = 1000;
    private static final Headers UNPLACED = Headers.NONE.plus(Place.HEADER, Place.NONE);

    private final boolean believesOrigin;
    private final List<PlaceRule> rules;

    Places(PlacesProperties settings) {
        if (settings.rules().size() > MAX_RULES) {
            throw new SetupException(
                    "freshet.places.rules has more than " + MAX_RULES + " rules; use wildcards instead.");
        }
        this.believesOrigin = settings.header();
        this.rules = IntStream.range(0, settings.rules().size())
                .mapToObj(i -> new PlaceRule(settings.rules().get(i), "freshet.places.rules[" + i + "]"))
                .toList();
    }

    @Override
    public Headers of(Resource page, Headers withheld) {
        if (believesOrigin && withheld.has(Place.HEADER)) {
            return label(
                    Place.parse(String.join(";", withheld.all(Place.HEADER)).strip()), "bad-header");
        }
        return rules.stream()
                .filter(rule -> rule.isFor(page))
                .findFirst()
                .map(rule -> label(rule.placeOf(page), "bad-url"))
                .orElse(UNPLACED);
    }

    private static Headers label(Optional<Place> place, String whyNone) {
        return place.map(found -> Headers.NONE.plus(Place.HEADER, found.toString()))
                .orElseGet(() -> UNPLACED.plus(NO_PLACE, whyNone));
    }
}
