package dev.freshet.footprint;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.primitives.Ints;
import dev.freshet.catalog.Catalog;
import dev.freshet.footprint.syntax.Parser;
import dev.freshet.footprint.syntax.Select;
import dev.freshet.footprint.syntax.SyntaxException;
import dev.freshet.lexer.Lexer;
import dev.freshet.lexer.Token;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Analyses PostgreSQL's SQL. It parses once for each shape, and resolves once for each catalog, role and search path. */
public final class SqlAnalyzer implements Analyzer {
    /** The longest statement that is analysed, in characters. */
    public static final int MAX_LENGTH = 256 * 1024;

    /** The size of each cache, in characters of shape. */
    private static final long CACHE_WEIGHT = 4_000_000;

    /** The size of the cache of whole analyses, in characters of statement. */
    private static final long REMEMBERED_WEIGHT = 500_000;

    /** What an entry weighs besides its shape. */
    private static final int ENTRY_WEIGHT = 400;

    private static final Logger LOG = LoggerFactory.getLogger(SqlAnalyzer.class);
    private static final Analysis INERT = new Analysis.Inert();
    private static final Set<String> QUERIES = Set.of("select", "with", "values", "table", "(");
    private static final Set<String> WRITES = Set.of("insert", "update", "delete", "merge");

    /** Statements that return nothing of the database's data. */
    private static final Set<String> SILENT = Set.of(
            ("abort alter analyse analyze begin checkpoint close cluster comment commit create deallocate declare discard "
                            + "drop end grant listen lock notify prepare refresh reindex release reset revoke rollback savepoint set show "
                            + "start truncate unlisten vacuum")
                    .split(" ", -1));

    private record Parsed(Select statement, String shape, Set<Integer> repeated) {}

    private record PlanKey(String shape, Session session) {}

    /** A plan, or the analysis of a shape whose values cannot matter. */
    private interface Prepared {
        Analysis with(List<Token> tokens, Query query, Catalog catalog);
    }

    private record Generation(
            Definitions definitions, Cache<PlanKey, Prepared> plans, Cache<Query, Analysis> analyses) {}

    private final Cache<String, Parsed> trees = Caffeine.newBuilder()
            .maximumWeight(CACHE_WEIGHT)
            .<String, Parsed>weigher((shape, tree) -> shape.length() + ENTRY_WEIGHT)
            .executor(Runnable::run)
            .build();

    /** Weak keys compare by identity, which spares comparing whole catalogs. */
    private final Cache<Catalog, Generation> generations = Caffeine.newBuilder()
            .weakKeys()
            .maximumSize(3)
            .executor(Runnable::run)
            .build();

    @Override
    public Analysis analyze(Query query, Catalog catalog) {
        if (query.sql().length() > MAX_LENGTH) {
            return new Analysis.Untrackable(SqlReason.SQL_TOO_LONG, "more than " + MAX_LENGTH + " characters");
        }
        if (query.sql().contains("/*")) {
            // A comment mostly holds a request's id, so the statement will not come again.
            return analyzeAnew(query, catalog);
        }
        // Most of a page's statements are also its neighbours', values and all.
        return generations
                .get(catalog, SqlAnalyzer::generation)
                .analyses()
                .get(query, same -> analyzeAnew(same, catalog));
    }

    private Analysis analyzeAnew(Query query, Catalog catalog) {
        try {
            return analyze(Lexer.tokens(query.sql(), query.session().standardStrings()), query, catalog);
        } catch (RuntimeException | StackOverflowError e) {
            // The message might hold a value.
            String place = e.getClass().getName() + " at "
                    + Stream.of(e.getStackTrace()).findFirst().orElse(null);
            LOG.debug("Could not analyse a statement: {}", place);
            return new Analysis.Untrackable(SqlReason.ANALYSIS_FAILED, place);
        }
    }

    private Analysis analyze(List<Token> tokens, Query query, Catalog catalog) {
        if (tokens.isEmpty() || (tokens.size() == 1 && tokens.get(0).is(";"))) {
            return INERT;
        }
        String verb = tokens.get(0).is(tokens.get(0).value()) ? tokens.get(0).value() : "";
        if (verb.equals("show") && has(tokens, ".")) {
            // Drivers ask for PostgreSQL's own settings; a name with a dot is the site's, and holds its data.
            return new Analysis.Untrackable(SqlReason.SESSION_STATE, "SHOW");
        }
        if (!QUERIES.contains(verb) && !(WRITES.contains(verb) && has(tokens, "returning"))) {
            boolean silent =
                    SILENT.contains(verb) || WRITES.contains(verb) || (verb.equals("copy") && !has(tokens, "to"));
            return silent ? INERT : new Analysis.Untrackable(SqlReason.OPAQUE_STATEMENT, verb.toUpperCase(Locale.ROOT));
        }
        Session given = query.session();
        Session session =
                new Session(given.role(), given.searchPath(), null, true, given.temporaryNames(), given.customised());
        Generation generation = generations.get(catalog, SqlAnalyzer::generation);
        return generation
                .plans()
                .get(new PlanKey(Shapes.key(tokens), session), key -> prepare(key, tokens, generation.definitions()))
                .with(tokens, query, catalog);
    }

    private Prepared prepare(PlanKey key, List<Token> tokens, Definitions definitions) {
        try {
            Parsed parsed = trees.get(
                    key.shape(),
                    shape -> new Parsed(
                            Parser.statement(tokens), Shapes.text(tokens), Bindings.repeatedPlaceholders(tokens)));
            Select body = parsed.statement() instanceof Select.With with ? with.body() : parsed.statement();
            if (body instanceof Select.Write write && write.returning().isEmpty()) {
                return always(INERT);
            }
            Plan plan = Plan.of(parsed.statement(), parsed.shape(), key.session(), definitions);
            Set<Integer> repeated = parsed.repeated();
            return (values, query, catalog) -> plan.bind(new Bindings(values, query, catalog, repeated));
        } catch (SyntaxException e) {
            return always(new Analysis.Untrackable(
                    e.tooDeep() ? SqlReason.SQL_TOO_COMPLEX : SqlReason.SQL_UNPARSED, String.valueOf(e.getMessage())));
        } catch (Refusal refusal) {
            return always(refusal.analysis());
        }
    }

    private static Prepared always(Analysis analysis) {
        return (tokens, query, catalog) -> analysis;
    }

    private static boolean has(List<Token> tokens, String keyword) {
        return tokens.stream().anyMatch(token -> token.is(keyword));
    }

    private static Generation generation(Catalog catalog) {
        return new Generation(
                new Definitions(catalog),
                Caffeine.newBuilder()
                        .maximumWeight(CACHE_WEIGHT)
                        .<PlanKey, Prepared>weigher((key, plan) -> key.shape().length() + ENTRY_WEIGHT)
                        .executor(Runnable::run)
                        .build(),
                Caffeine.newBuilder()
                        .maximumWeight(REMEMBERED_WEIGHT)
                        .<Query, Analysis>weigher(
                                (query, analysis) -> Ints.saturatedCast(query.characters() + ENTRY_WEIGHT))
                        .executor(Runnable::run)
                        .build());
    }
}
