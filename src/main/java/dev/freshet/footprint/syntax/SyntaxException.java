package dev.freshet.footprint.syntax;

/** The parser gave up. The message never holds a literal. */
public final class SyntaxException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean tooDeep;

    SyntaxException(String message, boolean tooDeep) {
        super(message, null, false, false);
        this.tooDeep = tooDeep;
    }

    public boolean tooDeep() {
        return tooDeep;
    }
}
