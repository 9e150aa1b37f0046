package dev.freshet.phone;

import com.google.common.hash.Hashing;
import com.google.common.io.Resources;
import dev.freshet.config.PhoneProperties;
import dev.freshet.core.SetupException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The two scripts, as they are served under given settings.
 *
 * @param version changes whenever either script does; {@code off} under the kill switch
 */
record Scripts(String worker, String page, String version) {
    private static final int MAX_PAGES = 3_000;
    private static final List<String> WORKER_PARTS =
            List.of("report", "client", "policy", "shelf", "channel", "phone", "events");
    private static final Pattern COMMENT_LINE =
            Pattern.compile("^ *(//|/\\*.*\\*/$|/\\*\\*$|\\*[ /]|\\*$).*\\R", Pattern.MULTILINE);

    static Scripts of(PhoneProperties settings) {
        if (settings.maxPages() < 1 || settings.maxPages() > MAX_PAGES) {
            throw new SetupException("Set freshet.phone.max-pages to between 1 and " + MAX_PAGES + ".");
        }
        if (!settings.enabled()) {
            return new Scripts(source("worker/retired"), "", "off");
        }
        String code =
                WORKER_PARTS.stream().map(part -> source("worker/" + part)).collect(Collectors.joining());
        String page = source("page");
        String options = "offline: " + settings.offline() + ", listen: " + settings.listen() + ", prefetch: "
                + settings.prefetch() + ", maxPages: " + settings.maxPages();
        String version = Hashing.sha256()
                .hashString(options + code + page, StandardCharsets.UTF_8)
                .toString()
                .substring(0, 12);
        String worker = "'use strict';\nself.FRESHET = { version: '" + version + "', " + options + " };\n" + code;
        return new Scripts(worker, page, version);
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
