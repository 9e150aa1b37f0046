package dev.freshet.demo;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** What the demo's made-up visitors read and edit. A few products get most of the attention, by Zipf's law. */
final class Script {
    /** The product of the thing to try. It and the next are left to whoever tries it. */
    static final int RESERVED = 42;

    private static final int POPULAR = 300;
    private static final List<String> CATEGORIES =
            List.of("black-tea", "filter-coffee", "green-tea", "espresso", "herbal", "oolong");
    private static final List<String> SEARCHES =
            List.of("mint", "sencha", "assam", "decaf", "morning", "chai", "matcha", "golden");

    private final Random random;

    Script(long seed) {
        this.random = new Random(seed);
    }

    /** The path of the next page to read. */
    String read() {
        return switch (random.nextInt(20)) {
            case 0 -> "/";
            case 1, 2 -> "/category/" + oneOf(CATEGORIES);
            case 3 -> "/category/" + oneOf(CATEGORIES) + "?page=" + (1 + zipf(5));
            case 4 -> "/search?q=" + oneOf(SEARCHES);
            default -> "/product/" + product();
        };
    }

    /** The next statement to commit. Each changes one row, and none can fail on a product that was edited or deleted. */
    String edit() {
        String where = " where id = " + product();
        return switch (random.nextInt(10)) {
            case 0 ->
                "insert into review (product_id, rating, body) select id, " + (3 + random.nextInt(3))
                        + ", 'Sample review: added by the demo''s traffic.' from product" + where;
            case 1, 2 -> "update product set price = " + (6 + random.nextInt(24)) + ".50" + where;
            default -> "update product set stock = case when stock > 0 then stock - 1 else 60 end" + where;
        };
    }

    private int product() {
        int rank = zipf(POPULAR);
        return rank < RESERVED ? rank : rank + 2;
    }

    private String oneOf(List<String> choices) {
        return choices.get(zipf(choices.size()) - 1);
    }

    /** A rank from 1 to {@code n}, with odds in proportion to 1 / rank. */
    private int zipf(int n) {
        double left = random.nextDouble()
                * IntStream.rangeClosed(1, n).mapToDouble(rank -> 1.0 / rank).sum();
        for (int rank = 1; rank < n; rank++) {
            left -= 1.0 / rank;
            if (left < 0) {
                return rank;
            }
        }
        return n;
    }
}
