package dev.freshet.footprint;

import dev.freshet.catalog.Catalog;

/** Finds what a statement depends on. Safe for many threads, and never throws. */
@FunctionalInterface
public interface Analyzer {
    Analysis analyze(Query query, Catalog catalog);
}
