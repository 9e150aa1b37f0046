package dev.freshet.web;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import dev.freshet.core.Headers;
import dev.freshet.http.CacheControl;
import dev.freshet.http.Fields;
import dev.freshet.http.Variant;
import java.util.Set;

/** Lets stored pages share the parts that most of them have in common, for as long as any page needs them. */
final class Alike {
    /** These differ from page to page, so an entry for one would only cost more. */
    private static final Set<String> OWN = Set.of("date", "etag", "expires", "last-modified", "freshet-eurl");

    private static final Interner<Headers.Field> FIELDS = Interners.newWeakInterner();
    private static final Interner<Variant> VARIANTS = Interners.newWeakInterner();
    private static final Interner<CacheControl> DIRECTIVES = Interners.newWeakInterner();

    private Alike() {}

    static Headers shared(Headers headers) {
        return new Headers(headers.fields().stream()
                .map(field -> OWN.contains(Fields.lowerName(field)) ? field : FIELDS.intern(field))
                .toList());
    }

    static Variant shared(Variant variant) {
        return VARIANTS.intern(variant);
    }

    static CacheControl shared(CacheControl directives) {
        return DIRECTIVES.intern(directives);
    }
}
