package dev.freshet.core;

/** A fault that the operator can mend. Its message, one sentence with the remedy, is all that is shown. */
public final class SetupException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public SetupException(String sentence) {
        super(sentence);
    }

    public SetupException(String sentence, Throwable cause) {
        super(sentence, cause);
    }
}
