package dev.freshet.api;

/** The cache inside an application; inject it as a bean. Commits need none of this: it is for what no database knows. */
public interface Freshet {
    /** Whether pages can be cached now. False until the database is followed, and while it is not. */
    boolean isReady();

    /** Keeps the page that this thread is rendering out of the cache. Outside a request it does nothing. */
    void doNotCache();

    /** Drops the pages whose path and query start with this text, and returns how many. */
    int purgePrefix(String prefix);

    /** Drops the pages that read this table, named with or without its schema, and returns how many. */
    int purgeTable(String table);

    /** Drops every page, and returns how many. */
    int purgeAll();
}
