package dev.freshet.web;

/** Where the filter stands, which decides how far it believes what is behind it. */
public enum Placement {
    /** Before a site. The site's own {@code Freshet-*} headers are dropped. */
    GATEWAY,
    /** Before another Freshet, whose {@code Freshet-*} headers are believed and whose pages are kept as they come. */
    EDGE,
    /** Inside the application. As a gateway, but exceptions are left to the application's own error handling. */
    APPLICATION
}
