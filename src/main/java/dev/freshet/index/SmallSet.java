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

    /** Returns whether the member is new. */
    boolean add(T member) {
        if (many != null) {
            return many.add(member);
        }
        if (member.equals(only)) {
            return false;
        }
        if (only == null) {
            only = member;
        } else {
            many = new HashSet<>(List.of(only, member));
            only = null;
        }
        return true;
    }

    /** Returns whether the member was here. */
    boolean remove(T member) {
        if (many != null) {
            return many.remove(member);
        }
        boolean here = member.equals(only);
        if (here) {
            only = null;
        }
        return here;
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
