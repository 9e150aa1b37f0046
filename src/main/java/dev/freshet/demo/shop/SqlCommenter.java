package dev.freshet.demo.shop;

import java.util.regex.Pattern;
import org.hibernate.resource.jdbc.spi.StatementInspector;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Tags each statement with its request's trace, in sqlcommenter's format, so that a query log can be matched to requests. */
public final class SqlCommenter implements StatementInspector {
    private static final long serialVersionUID = 1L;

    /** The header goes into SQL, so nothing but W3C Trace Context's own shape is let through. */
    private static final Pattern TRACEPARENT = Pattern.compile("[0-9a-f]{2}-[0-9a-f]{32}-[0-9a-f]{16}-[0-9a-f]{2}");

    @Override
    public String inspect(String sql) {
        if (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current) {
            String trace = current.getRequest().getHeader("traceparent");
            if (trace != null && TRACEPARENT.matcher(trace).matches()) {
                return sql + " /*traceparent='" + trace + "'*/";
            }
        }
        return sql;
    }
}
