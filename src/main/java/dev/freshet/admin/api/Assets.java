package dev.freshet.admin.api;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The dashboard's files, from the class path. They have flat names, so no path can lead elsewhere. */
final class Assets {
    private static final String OWN = "/dev/freshet/admin/ui/";
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z.-]{0,40}\\.(html|js|css|svg)");
    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html;charset=utf-8",
            "js", "text/javascript;charset=utf-8",
            "css", "text/css;charset=utf-8",
            "svg", "image/svg+xml");

    private Assets() {}

    static Reply read(String path) {
        String name = path.isEmpty() ? "index.html" : path;
        Matcher form = NAME.matcher(name);
        String folder = name.startsWith("uPlot.") ? UPLOT : OWN;
        try (InputStream file = form.matches() ? Assets.class.getResourceAsStream(folder + name) : null) {
            if (file == null) {
                throw new ApiException(404, "There is nothing at this path.");
            }
            return new Reply(200, Objects.requireNonNull(TYPES.get(form.group(1))), file.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
