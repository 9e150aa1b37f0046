package dev.freshet.mesh;

/** Settles which of several nodes that want one edition downloads it: the nearest to a copy, and then by lot. */
public record Rank(int bound, int lot) {
    boolean precedes(Rank other) {
        return bound != other.bound ? bound < other.bound : lot < other.lot;
    }
}
