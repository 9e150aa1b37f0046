package dev.freshet.sim.advice;

/** What the phones received in one replay, in bytes, and how many views they answered themselves. */
final class Bill {
    long polls;
    long pushes;
    long requests;
    long pages;
    long hits;

    /** What the same views cost browsers that revalidate each page and have no worker. */
    long withoutWorker;

    long total() {
        return polls + pushes + requests + pages;
    }
}
