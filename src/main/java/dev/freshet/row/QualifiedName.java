package dev.freshet.row;

/** A relation, function, type or operator, spelled as in PostgreSQL's catalog: unquoted, in its exact case. */
public record QualifiedName(String schema, String name) {
    /** The name as SQL, quoted. */
    public String sql() {
        return quote(schema) + "." + quote(name);
    }

    public static String quote(String identifier) {
        return '"' + identifier.replace("\"", "\"\"") + '"';
    }

    @Override
    public String toString() {
        return schema + "." + name;
    }
}
