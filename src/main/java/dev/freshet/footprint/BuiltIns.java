package dev.freshet.footprint;

import dev.freshet.catalog.Catalog.Routine;
import dev.freshet.row.QualifiedName;
import java.util.Set;
import java.util.regex.Pattern;

/** What PostgreSQL's own functions and catalogs depend on. What is not listed is not tracked. */
final class BuiltIns {
    enum Dependence {
        ARGUMENTS,
        CLOCK,
        DEFINITIONS
    }

    private static final Pattern CLOCKS = Pattern.compile("now|(transaction|statement|clock)_timestamp|timeofday");

    /** Not immutable only because they follow the time zone, the locale or the like, or return any type's text. */
    private static final Pattern FORMATTING = Pattern.compile("""
            to_(char|date|number|timestamp|jsonb?|tsvector|tsquery)|(plain|phrase)to_tsquery|websearch_to_tsquery
            |ts_headline|ts_match_t[tq]|jsonb?_.*|(array|row)_to_json|array_to_string|concat(_ws)?|format
            |quote_(literal|nullable)|anytextcat|textanycat|age|date(_part|_trunc|_add|_subtract)?|extract|overlaps
            |timezone|time(stamp)?(tz)?|make_timestamptz|generate_series|length|convert(_from|_to)?|money|numeric
            |xml|text|pg_typeof|pg_collation_for|pg_column_size|pg_(encoding_to_char|char_to_encoding)
            |version|current_database|getdatabaseencoding|pg_client_encoding|pg_sleep(_for)?
            |pg_(try_)?advisory_.*""", Pattern.COMMENTS);

    private static final Pattern DESCRIBING = Pattern.compile("""
            format_type|pg_get_(expr|serial_sequence|userbyid|function_.*|.*def)|(col|obj)_description|(to_)?reg[a-z]+
            |pg_.*_is_visible|pg_is_other_temp_schema|has_.*_privilege|pg_has_role|current_schemas?|oidvectortypes
            |enum_(range|first|last)|pg_partition_(root|tree|ancestors)""", Pattern.COMMENTS);

    private static final Pattern DEFINITION_CATALOGS = Pattern.compile("""
            pg_(aggregate|am|attrdef|attribute|available_extensions|cast|class|collation|constraint|depend|description
            |enum|extension|foreign_table|index|indexes|inherits|language|matviews|namespace|opclass|operator|opfamily
            |partitioned_table|policies|policy|proc|range|rewrite|rules|sequence|tables|trigger|ts_config|ts_dict|type
            |views)""", Pattern.COMMENTS);

    /** Columns of those catalogs that VACUUM and its kin change without any DDL. */
    static final Set<String> STATISTICS = Set.of(
            "reltuples", "relpages", "relallvisible", "relallfrozen", "relfrozenxid", "relminmxid", "relfilenode");

    private static final Set<String> SESSION = Set.of("current_setting", "set_config", "current_user", "session_user");

    private BuiltIns() {}

    static boolean isSystem(QualifiedName relation) {
        return relation.schema().equals(Names.SYSTEM) || relation.schema().equals("information_schema");
    }

    static boolean holdsDefinitions(QualifiedName systemRelation) {
        return !systemRelation.schema().equals(Names.SYSTEM)
                || DEFINITION_CATALOGS.matcher(systemRelation.name()).matches();
    }

    static Dependence dependence(Routine routine, int arguments) {
        String name = routine.name().name();
        if (CLOCKS.matcher(name).matches() || (name.equals("age") && arguments == 1)) {
            return Dependence.CLOCK;
        }
        if (routine.volatility() == Routine.Volatility.IMMUTABLE
                || FORMATTING.matcher(name).matches()) {
            return Dependence.ARGUMENTS;
        }
        if (DESCRIBING.matcher(name).matches()) {
            return Dependence.DEFINITIONS;
        }
        if (SESSION.contains(name)) {
            throw new Refusal(SqlReason.SESSION_STATE, name);
        }
        if (name.startsWith("pg_") || name.startsWith("txid_") || name.startsWith("inet_")) {
            throw new Refusal(SqlReason.SERVER_STATE, name);
        }
        boolean runsSql =
                name.contains("_to_xml") || name.startsWith("ts_") || routine.volatility() == Routine.Volatility.STABLE;
        throw new Refusal(runsSql ? SqlReason.OPAQUE_FUNCTION : SqlReason.VOLATILE_SQL, name);
    }
}
