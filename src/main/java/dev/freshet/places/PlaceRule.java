package dev.freshet.places;

import com.google.common.base.Ascii;
import dev.freshet.config.PlacesProperties.Rule;
import dev.freshet.core.SetupException;
import dev.freshet.geo.Place;
import dev.freshet.http.UrlText;
import dev.freshet.url.Resource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.PathContainer;
import org.springframework.util.PatternMatchUtils;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;
import org.springframework.web.util.pattern.PatternParseException;

/** One checked rule: the URLs that it is for, and where in them the place stands. */
final class PlaceRule {
    private static final Pattern VARIABLE = Pattern.compile("\\{\\*?([^{}:]+)[:}]");
    private static final Pattern PORT_OR_ROOT = Pattern.compile("\\.?(:\\d*)?$");
    private static final List<String> USUAL_TILE = List.of("z", "x", "y");

    private final String key;
    private final List<String> hosts;
    private final PathPattern path;
    /** One name for a point, two for a latitude and a longitude, or three for a tile. */
    private final List<String> names;

    /** Throws a {@link SetupException} that names the first bad value. */
    PlaceRule(Rule rule, String key) {
        this.key = key;
        this.hosts = rule.host().stream().map(this::checkedHost).toList();
        this.path = checkedPath(Objects.requireNonNullElse(rule.path(), ""));
        this.names = checkedNames(rule);
    }

    boolean isFor(Resource page) {
        String host = PORT_OR_ROOT.matcher(page.host()).replaceFirst("");
        return (hosts.isEmpty() || hosts.stream().anyMatch(wanted -> PatternMatchUtils.simpleMatch(wanted, host)))
                && variables(page).isPresent();
    }

    Optional<Place> placeOf(Resource page) {
        Map<String, String> variables = variables(page).orElse(Map.of());
        List<String> values = names.stream()
                .map(name -> variables.containsKey(name) ? variables.get(name) : soleParameter(page, name))
                .toList();
        return switch (values.size()) {
            case 1 -> Place.parse(values.get(0));
            case 2 -> Place.parse(values.get(0), values.get(1));
            default -> Place.ofTile(values.get(0), values.get(1), values.get(2));
        };
    }

    /** Empty if it is repeated, since origins differ on which value counts. */
    private static String soleParameter(Resource page, String name) {
        List<String> values = UrlText.parameters(page.url().query()).stream()
                .filter(parameter -> parameter.getKey().equals(name))
                .map(Map.Entry::getValue)
                .toList();
        return values.size() == 1 ? values.get(0) : "";
    }

    private Optional<Map<String, String>> variables(Resource page) {
        try {
            PathContainer asked =
                    PathContainer.parsePath(withoutClosingSlash(page.url().path()));
            return Optional.ofNullable(path.matchAndExtract(asked)).map(PathPattern.PathMatchInfo::getUriVariables);
        } catch (IllegalArgumentException strayPercent) {
            return Optional.empty();
        }
    }

    private String checkedHost(String host) {
        if (!host.matches("[-\\w.*]+|\\[[\\p{XDigit}:.]+]")) {
            throw refusal("host", host, "write a name without scheme or port, such as *.example.com");
        }
        return Ascii.toLowerCase(host);
    }

    private PathPattern checkedPath(String pattern) {
        if (!pattern.startsWith("/")) {
            throw refusal("path", pattern, "start it with a slash, as in /stores/near or /tiles/{z}/{x}/{y}.png");
        }
        if (pattern.replaceAll("\\{[^/]*}", "").contains("?")) {
            throw refusal("path", pattern, "leave out the query, and name its parameters with the other keys");
        }
        try {
            return PathPatternParser.defaultInstance.parse(withoutClosingSlash(pattern));
        } catch (PatternParseException e) {
            throw refusal("path", pattern, Objects.requireNonNullElse(e.getMessage(), "it is not a pattern"));
        }
    }

    private List<String> checkedNames(Rule rule) {
        Map<String, @Nullable String> given = new LinkedHashMap<>();
        given.put("point", rule.point());
        given.put("latitude", rule.latitude());
        given.put("longitude", rule.longitude());
        given.put("zoom", rule.zoom());
        given.put("x", rule.x());
        given.put("y", rule.y());
        given.values().removeIf(Objects::isNull);
        List<String> variables = VARIABLE.matcher(path.getPatternString())
                .results()
                .map(found -> found.group(1))
                .toList();
        if (given.isEmpty() && variables.containsAll(USUAL_TILE)) {
            return USUAL_TILE;
        }
        String keys = String.join(", ", given.keySet());
        if (!List.of("point", "latitude, longitude", "zoom, x, y").contains(keys)) {
            throw new SetupException(key + " has " + (keys.isEmpty() ? "no key that says where the place is" : keys)
                    + "; give it latitude and longitude, or point, or zoom, x and y.");
        }
        List<String> checked = new ArrayList<>();
        given.forEach((field, name) -> {
            if (name == null || !name.matches("[^=&?{}\\s]+")) {
                throw refusal(
                        field, String.valueOf(name), "write the name alone of a parameter or of a path's variable");
            }
            if (checked.contains(name)) {
                throw refusal(field, name, "another key of this rule has that name");
            }
            checked.add(name);
        });
        return List.copyOf(checked);
    }

    private SetupException refusal(String field, String value, String remedy) {
        return new SetupException(
                key + "." + field + " cannot be \"" + value.replaceAll("\\p{Cntrl}", " ") + "\"; " + remedy + ".");
    }

    private static String withoutClosingSlash(String path) {
        return path.length() > 1 && path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
    }
}
