package dev.freshet.phone;

import com.google.common.hash.Hashing;
import com.google.common.io.Resources;
import dev.freshet.config.PhoneProperties;
import dev.freshet.core.SetupException;
import dev.freshet.geo.Area;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The scripts, as they are served under given settings.
 *
 * @param worker as it is served when no page names an area
 * @param areaWorker the same with the code for areas
 * @param version changes whenever any script does; {@code off} under the kill switch
 */
record Scripts(String worker, String areaWorker, String page, String version) {
    private static final int MAX_PAGES = 3_000;
    private static final List<String> WORKER_PARTS = List.of("report", "client", "policy", "shelf", "channel", "phone");
    private static final List<String> AREA_PARTS = List.of("range", "area");
    private static final Pattern COMMENT_LINE =
            Pattern.compile("^ *(//|/\\*.*\\*/$|/\\*\\*$|\\*[ /]|\\*$).*\\R", Pattern.MULTILINE);

    static Scripts of(PhoneProperties settings) {
        if (settings.maxPages() < 1 || settings.maxPages() > MAX_PAGES) {
            throw new SetupException("Set freshet.phone.max-pages to between 1 and " + MAX_PAGES + ".");
        }
        Optional<Area> area = Optional.ofNullable(settings.area())
                .filter(text -> !text.isEmpty())
                .map(Scripts::area);
        if (!settings.enabled()) {
            return new Scripts(source("worker/retired"), source("worker/retired"), "", "off");
        }
        String code = joined(WORKER_PARTS);
        String areaCode = joined(AREA_PARTS);
        String entry = source("worker/events");
        String page = source("page");
        String options = "offline: " + settings.offline() + ", listen: " + settings.listen() + ", prefetch: "
                + settings.prefetch() + ", maxPages: " + settings.maxPages()
                + area.map(given -> ", area: '" + given + "'").orElse("");
        String version = Hashing.sha256()
                .hashString(options + code + areaCode + entry + page, StandardCharsets.UTF_8)
                .toString()
                .substring(0, 12);
        String start = "'use strict';\nself.FRESHET = { version: '" + version + "', " + options + " };\n" + code;
        String areaWorker = start + areaCode + entry;
        return new Scripts(area.isPresent() ? areaWorker : start + entry, areaWorker, page, version);
    }

    private static Area area(String text) {
        return Area.parse(text).orElseThrow(() -> new SetupException("Set freshet.phone.area to " + Area.FORM + "."));
    }

    private static String joined(List<String> parts) {
        return parts.stream().map(part -> source("worker/" + part)).collect(Collectors.joining());
    }

    private static String source(String name) {
        try {
            String text =
                    Resources.toString(Resources.getResource(Scripts.class, name + ".js"), StandardCharsets.UTF_8);
            return COMMENT_LINE.matcher(text).replaceAll("");
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
