package dev.freshet.index;

import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A set that costs one field while it has one member, as nearly all of the index's sets do. */
class SmallSet<T> implements Iterable<T> {
    private @Nullable T only;
    private @Nullable Set<T> many;

    void add(T member) {
        if (many != null) {
            many.add(member);
        } else if (only == null || only.equals(member)) {
            only = member;
        } else {
            many = new HashSet<>(List.of(only, member));
            only = null;
        }
    }

    void remove(T member) {
        if (many != null) {
            many.remove(member);
        } else if (member.equals(only)) {
            only = null;
        }
    }

    int size() {
        if (many != null) {
            return many.size();
        }
        return only == null ? 0 : 1;
    }

    boolean isEmpty() {
        return size() == 0;
    }

    @Override
    public Iterator<T> iterator() {
        if (many != null) {
            return many.iterator();
        }
        return only == null ? Collections.emptyIterator() : List.of(only).iterator();
    }
}
