package dev.freshet.web;

import dev.freshet.http.UrlText;
import dev.freshet.url.PageUrl;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A request as if it had been sent to a type A URL. */
class SwitchedRequest extends HttpServletRequestWrapper {
    /** The request attribute that holds the raw type A target. */
    static final String TARGET = "dev.freshet.target";

    /** Set ahead of an application's filters. Whatever URL they then make of the request is the one that they guard. */
    static final String SWITCHED = "dev.freshet.switched";

    private final PageUrl page;
    private final boolean pathChanged;
    private final boolean queryChanged;
    private @Nullable Map<String, String[]> parameters;

    SwitchedRequest(HttpServletRequest request, PageUrl page) {
        super(request);
        this.page = page;
        this.pathChanged = !page.path().equals(request.getRequestURI());
        this.queryChanged = !Objects.equals(page.query(), request.getQueryString());
        request.setAttribute(TARGET, page.typeA());
    }

    /** The URL Switch. It applies once: the type A name of {@code /a!.html!.html} only looks like type B. */
    static PageUrl pageOf(HttpServletRequest request) {
        String query = request.getQueryString();
        String target = query == null ? request.getRequestURI() : request.getRequestURI() + "?" + query;
        return request.getAttribute(SWITCHED) == null ? PageUrl.ofTarget(target) : new PageUrl(target);
    }

    @Override
    public String getRequestURI() {
        return pathChanged && isOriginal() ? page.path() : super.getRequestURI();
    }

    @Override
    @SuppressWarnings("JdkObsolete") // the servlet API's choice
    public StringBuffer getRequestURL() {
        StringBuffer url = super.getRequestURL();
        return pathChanged && isOriginal() ? new StringBuffer(withoutTypeB(url.toString())) : url;
    }

    @Override
    public String getServletPath() {
        boolean endsThePath = super.getPathInfo() == null;
        return pathChanged && isOriginal() && endsThePath
                ? withoutTypeB(super.getServletPath())
                : super.getServletPath();
    }

    @Override
    public @Nullable String getPathInfo() {
        String info = super.getPathInfo();
        return pathChanged && isOriginal() && info != null ? withoutTypeB(info) : info;
    }

    @Override
    public @Nullable String getQueryString() {
        return queryChanged && isOriginal() ? page.query() : super.getQueryString();
    }

    @Override
    public Map<String, String[]> getParameterMap() {
        if (!queryChanged) {
            return super.getParameterMap();
        }
        if (parameters == null) {
            parameters = readParameters();
        }
        return parameters;
    }

    @Override
    public Enumeration<String> getParameterNames() {
        return Collections.enumeration(getParameterMap().keySet());
    }

    @Override
    public String @Nullable [] getParameterValues(String name) {
        return queryChanged ? getParameterMap().get(name) : super.getParameterValues(name);
    }

    @Override
    public @Nullable String getParameter(String name) {
        String[] values = getParameterValues(name);
        return values == null || values.length == 0 ? null : values[0];
    }

    /** A forward has a path of its own. */
    private boolean isOriginal() {
        return getDispatcherType() != DispatcherType.FORWARD;
    }

    private Map<String, String[]> readParameters() {
        Map<String, List<String>> found = new LinkedHashMap<>();
        UrlText.parameters(page.query())
                .forEach(pair -> found.computeIfAbsent(pair.getKey(), name -> new ArrayList<>())
                        .add(pair.getValue()));
        if (super.getQueryString() == null) {
            // Then whatever the container found is from a form in the body.
            super.getParameterMap()
                    .forEach((key, values) -> found.computeIfAbsent(key, name -> new ArrayList<>())
                            .addAll(List.of(values)));
        }
        Map<String, String[]> arrays = new LinkedHashMap<>();
        found.forEach((name, values) -> arrays.put(name, values.toArray(String[]::new)));
        return Collections.unmodifiableMap(arrays);
    }

    /** Cuts a path, decoded or not, at the separator. Any later {@code !} was a {@code %21} in the query. */
    private String withoutTypeB(String path) {
        long own = page.path().chars().filter(c -> c == '!').count();
        if (!path.contains("%21")) {
            own += page.path().split("%21", -1).length - 1;
        }
        int separator = path.indexOf('!');
        for (long i = 0; i < own && separator >= 0; i++) {
            separator = path.indexOf('!', separator + 1);
        }
        return separator < 0 ? path : path.substring(0, separator);
    }
}
