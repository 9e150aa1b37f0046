package dev.freshet.web;

import com.google.common.base.CaseFormat;
import dev.freshet.config.RulesProperties.Rule;
import dev.freshet.core.SetupException;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;

/** Refuses unknown keys in rules. Spring would skip them, and a rule whose {@code path} is misspelt would loosen the whole site. */
final class RuleKeys {
    private static final ConfigurationPropertyName RULES = ConfigurationPropertyName.of("freshet.rules");
    /** The place of the key in {@code freshet.rules[0].path}. */
    private static final int KEY = 3;

    private static final List<String> KNOWN = Stream.of(Rule.class.getRecordComponents())
            .map(component -> CaseFormat.LOWER_CAMEL.to(CaseFormat.LOWER_HYPHEN, component.getName()))
            .toList();

    private RuleKeys() {}

    static void check(Environment environment) {
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource names) {
                names.stream()
                        .filter(name -> RULES.isAncestorOf(name) && name.getNumberOfElements() > KEY)
                        .forEach(RuleKeys::check);
            }
        }
    }

    private static void check(ConfigurationPropertyName name) {
        // An environment variable may spell ignore-cookies as two elements.
        String key = name.subName(KEY).toString().replace("-", "");
        boolean known =
                KNOWN.stream().anyMatch(candidate -> key.matches(candidate.replace("-", "\\.?") + "([.\\[].*)?"));
        if (!known) {
            throw new SetupException(name + " is not a key of a rule; choose from " + String.join(", ", KNOWN) + ".");
        }
    }
}
