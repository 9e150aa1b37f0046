package dev.freshet.lexer;

/**
 * One token of a SQL text.
 *
 * @param start the offset of its first character
 * @param end the offset just past its last
 * @param value what it stands for; see each kind
 */
public record Token(Kind kind, int start, int end, String value) {
    public enum Kind {
        /** A keyword or an unquoted name, in lower case and cut to 63 bytes. */
        WORD,
        /** A name in double quotes, without them, its escapes decoded, cut to 63 bytes. */
        QUOTED_NAME,
        /** A string in any form, decoded. As in PostgreSQL, {@code N'x'} is the word {@code nchar} and a string. */
        STRING,
        /** {@code B'01'} or {@code X'1f'}, as {@code b01} or {@code x1f}. */
        BIT_STRING,
        /** An unsigned number, in decimal and without underscores. */
        NUMBER,
        /** {@code $1}, as {@code 1}. */
        PARAMETER,
        /** An operator, {@code *} and {@code =>} included; {@code !=} is given as {@code <>}. */
        OPERATOR,
        /** One of {@code ( ) [ ] , ; . : :: := ..} */
        PUNCTUATION,
        /** A comment of either form, without its delimiters. */
        COMMENT,
        /** Text that PostgreSQL would refuse, such as a string that never ends. The value is empty. */
        INVALID
    }

    /** Whether this is the given keyword (in lower case), operator or punctuation. Quoted text never is. */
    public boolean is(String text) {
        return (kind == Kind.WORD || kind == Kind.OPERATOR || kind == Kind.PUNCTUATION) && value.equals(text);
    }

    public boolean isName() {
        return kind == Kind.WORD || kind == Kind.QUOTED_NAME;
    }
}
