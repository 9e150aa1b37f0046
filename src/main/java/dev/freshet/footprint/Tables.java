package dev.freshet.footprint;

import dev.freshet.catalog.Catalog.DataType;
import dev.freshet.catalog.Relation;
import dev.freshet.footprint.Term.Var;
import dev.freshet.footprint.syntax.From;
import dev.freshet.footprint.syntax.Parser;
import dev.freshet.footprint.value.Domain;
import dev.freshet.lexer.Lexer;
import dev.freshet.lexer.Token;
import dev.freshet.row.QualifiedName;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Resolves a name in FROM: a table with its children and policies, a view, a system catalog, or a table of a WITH. */
final class Tables {
    private final Resolution resolution;
    private final Scope scope;
    private final Names names;

    Tables(Resolution resolution, Scope scope) {
        this.resolution = resolution;
        this.scope = scope;
        this.names = scope.names();
    }

    Rows resolve(From.Table table) {
        From.Alias alias = table.alias();
        String name = alias.name() != null
                ? alias.name()
                : table.name().get(table.name().size() - 1);
        CommonTable common =
                table.name().size() == 1 ? scope.common(table.name().get(0)) : null;
        if (common != null) {
            return common.expand(resolution.queries()).named(null, name, alias.columns());
        }
        Relation relation = names.relation(table.name());
        return stored(relation, table)
                .named(alias.name() == null ? relation.name().schema() : null, name, alias.columns());
    }

    Rows stored(Relation relation, From.Table table) {
        if (table.sampled()) {
            throw new Refusal(SqlReason.VOLATILE_SQL, "TABLESAMPLE of " + relation.name());
        }
        resolution.usesDefinitions = true;
        if (BuiltIns.isSystem(relation.name())) {
            if (!BuiltIns.holdsDefinitions(relation.name())) {
                throw new Refusal(SqlReason.SERVER_STATE, relation.name().toString());
            }
            names.dependOn(Names.ANY_DEFINITION);
            return scan(relation, List.of(), true);
        }
        dependOnAncestors(relation.name());
        if (relation.kind() == Relation.Kind.VIEW) {
            return view(relation);
        }
        Set<Relation> holders = new LinkedHashSet<>();
        collectHolders(relation, table.only(), holders);
        Rows rows = scan(relation, List.copyOf(holders), table.only());
        relation.policies().forEach(policy -> policy(relation, policy, rows));
        return rows;
    }

    private Rows scan(Relation relation, List<Relation> holders, boolean only) {
        Scan scan = new Scan(relation, holders, only);
        resolution.add(scan);
        List<Output> outputs = new ArrayList<>();
        for (Relation.Column column : relation.columns()) {
            DataType type = resolution.definitions.base(column.type());
            Var var = new Var(scan, column, type, Domain.of(type, column.collation()));
            outputs.add(new Output(column.name(), var, Set.of(var), false));
        }
        return new Rows(outputs, List.of(), Set.of(scan), List.of(scan.guards::add), Formula.always());
    }

    private Rows view(Relation view) {
        if (view.definition() == null) {
            throw new Refusal(SqlReason.UNKNOWN_NAME, "the definition of " + view.name());
        }
        List<Token> tokens = Lexer.tokens(view.definition(), true);
        Rows rows = resolution
                .queries()
                .resolve(Parser.statement(tokens), Scope.root(new Scope.Origin(names.stored(), tokens)));
        view.columns().forEach(column -> names.dependOnType(column.type()));
        return rows.named(
                null, null, view.columns().stream().map(Relation.Column::name).toList());
    }

    /** Policies only ever take rows away, so it is enough to add what they read, whomever they apply to. */
    private void policy(Relation relation, String policy, Rows rows) {
        if (!resolution.expanding.add(relation.name())) {
            throw new Refusal(SqlReason.SQL_TOO_COMPLEX, "the policies of " + relation.name() + " lead back to it");
        }
        List<Token> tokens = Lexer.tokens(policy, true);
        Scope own = Scope.root(new Scope.Origin(names.stored(), tokens))
                .seeing(rows.named(relation.name().schema(), relation.name().name(), List.of()));
        Predicates.of(resolution, own, Parser.expression(tokens));
        resolution.expanding.remove(relation.name());
    }

    private void collectHolders(Relation relation, boolean only, Set<Relation> holders) {
        if (relation.kind() != Relation.Kind.PARTITIONED) {
            boolean logged =
                    relation.kind() == Relation.Kind.TABLE || relation.kind() == Relation.Kind.MATERIALIZED_VIEW;
            if (!logged || !relation.followed()) {
                throw new Refusal(SqlReason.UNFOLLOWED_TABLE, relation.name().toString());
            }
            holders.add(relation);
        }
        for (QualifiedName child : only ? List.<QualifiedName>of() : relation.children()) {
            dependOnAncestors(child);
            collectHolders(names.relation(List.of(child.schema(), child.name())), false, holders);
        }
    }

    private void dependOnAncestors(QualifiedName relation) {
        names.dependOn(relation);
        resolution.definitions.parents(relation).forEach(this::dependOnAncestors);
    }
}
