package dev.freshet.index;

import dev.freshet.footprint.Anchor;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the ranges that hold a key: a treap ordered by low end, in which each node knows the highest
 * end below it. Both ends are included, and a null end is open.
 */
final class Intervals<T> {
    private static final Comparator<Anchor.@Nullable Key> LOW =
            Comparator.nullsFirst(Comparator.<Anchor.Key>naturalOrder());
    private static final Comparator<Anchor.@Nullable Key> HIGH =
            Comparator.nullsLast(Comparator.<Anchor.Key>naturalOrder());

    private final SplittableRandom priorities = new SplittableRandom(1);
    private final Map<T, Node<T>> nodes = new HashMap<>();
    private @Nullable Node<T> root;
    private long added;

    private static final class Node<T> {
        final T value;
        final Anchor.Range range;
        final long serial;
        final int priority;

        Anchor.@Nullable Key highest;

        @Nullable
        Node<T> left;

        @Nullable
        Node<T> right;

        Node(T value, Anchor.Range range, long serial, int priority) {
            this.value = value;
            this.range = range;
            this.serial = serial;
            this.priority = priority;
            this.highest = range.high();
        }

        boolean precedes(Node<T> other) {
            int order = LOW.compare(range.low(), other.range.low());
            return order != 0 ? order < 0 : serial < other.serial;
        }

        Node<T> with(@Nullable Node<T> newLeft, @Nullable Node<T> newRight) {
            left = newLeft;
            right = newRight;
            highest = range.high();
            reach(left);
            reach(right);
            return this;
        }

        private void reach(@Nullable Node<T> child) {
            if (child != null && HIGH.compare(child.highest, highest) > 0) {
                highest = child.highest;
            }
        }
    }

    void add(T value, Anchor.Range range) {
        Node<T> node = new Node<>(value, range, added++, priorities.nextInt());
        if (nodes.putIfAbsent(value, node) == null) {
            root = insert(root, node);
        }
    }

    void remove(T value) {
        Node<T> node = nodes.remove(value);
        if (node != null) {
            root = delete(root, node);
        }
    }

    Set<T> values() {
        return nodes.keySet();
    }

    void holding(Anchor.Key key, Consumer<T> found) {
        search(root, key, found);
    }

    private void search(@Nullable Node<T> node, Anchor.Key key, Consumer<T> found) {
        if (node == null || HIGH.compare(node.highest, key) < 0) {
            return;
        }
        search(node.left, key, found);
        if (LOW.compare(node.range.low(), key) <= 0) {
            if (HIGH.compare(node.range.high(), key) >= 0) {
                found.accept(node.value);
            }
            search(node.right, key, found);
        }
    }

    /** How many ranges share a key with this one, counted no further than {@code limit}. */
    int overlapping(Anchor.Range range, int limit) {
        return count(root, range, limit);
    }

    private int count(@Nullable Node<T> node, Anchor.Range range, int limit) {
        if (node == null || limit == 0 || !reaches(node.highest, range.low())) {
            return 0;
        }
        int found = count(node.left, range, limit);
        if (found < limit && reaches(range.high(), node.range.low())) {
            found += reaches(node.range.high(), range.low()) ? 1 : 0;
            found += count(node.right, range, limit - found);
        }
        return found;
    }

    private static boolean reaches(Anchor.@Nullable Key high, Anchor.@Nullable Key low) {
        return high == null || low == null || high.compareTo(low) >= 0;
    }

    private Node<T> insert(@Nullable Node<T> tree, Node<T> node) {
        if (tree == null) {
            return node;
        }
        if (node.precedes(tree)) {
            Node<T> left = insert(tree.left, node);
            return left.priority > tree.priority
                    ? left.with(left.left, tree.with(left.right, tree.right))
                    : tree.with(left, tree.right);
        }
        Node<T> right = insert(tree.right, node);
        return right.priority > tree.priority
                ? right.with(tree.with(tree.left, right.left), right.right)
                : tree.with(tree.left, right);
    }

    private @Nullable Node<T> delete(@Nullable Node<T> tree, Node<T> node) {
        if (tree == null) {
            return null;
        }
        if (tree.serial == node.serial) {
            return join(tree.left, tree.right);
        }
        return node.precedes(tree)
                ? tree.with(delete(tree.left, node), tree.right)
                : tree.with(tree.left, delete(tree.right, node));
    }

    private @Nullable Node<T> join(@Nullable Node<T> left, @Nullable Node<T> right) {
        if (left == null || right == null) {
            return left == null ? right : left;
        }
        return left.priority > right.priority
                ? left.with(left.left, join(left.right, right))
                : right.with(join(left, right.left), right.right);
    }
}
