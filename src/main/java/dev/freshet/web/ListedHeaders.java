package dev.freshet.web;

import dev.freshet.core.Headers;

/** A request that can hand over all its headers at once, which the servlet API does only name by name. */
public interface ListedHeaders {
    Headers listedHeaders();
}
