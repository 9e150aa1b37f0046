package dev.freshet.server;

/**
 * Who is asking, and for which site.
 *
 * @param address an IP address, without brackets
 * @param scheme http or https
 * @param host the value of the {@code Host} header, with its port if it has one
 */
record Visitor(String address, String scheme, String host) {
    boolean isSecure() {
        return scheme.equals("https");
    }
}
