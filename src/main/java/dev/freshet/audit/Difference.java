package dev.freshet.audit;

/** One place where a stored page is wrong, with the text around it. All four are page text, and may hold anything. */
record Difference(String before, String stored, String fresh, String after) {
    private static final int CONTEXT_TOKENS = 24;
    private static final int MAX_CONTEXT = 80;
    private static final int MAX_TEXT = 500;

    /** The edit leads from {@code fresh} to {@code stored}. */
    static Difference of(Edit edit, Text fresh, Text stored) {
        String before = fresh.join(edit.from() - CONTEXT_TOKENS, edit.from());
        return new Difference(
                before.substring(whole(before, Math.max(0, before.length() - MAX_CONTEXT))),
                cut(stored.join(edit.otherFrom(), edit.otherTo()), MAX_TEXT),
                cut(fresh.join(edit.from(), edit.to()), MAX_TEXT),
                cut(fresh.join(edit.to(), edit.to() + CONTEXT_TOKENS), MAX_CONTEXT));
    }

    Difference reversed() {
        return new Difference(before, fresh, stored, after);
    }

    private static String cut(String text, int most) {
        return text.length() <= most ? text : text.substring(0, whole(text, most)) + "…";
    }

    /** A place to cut that splits no surrogate pair. */
    private static int whole(String text, int at) {
        return at > 0 && Character.isLowSurrogate(text.charAt(at)) ? at - 1 : at;
    }
}
