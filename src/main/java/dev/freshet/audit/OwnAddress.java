package dev.freshet.audit;

import java.net.URI;

/** Where this process reaches the port that its cache is on. */
@FunctionalInterface
public interface OwnAddress {
    URI uri();
}
