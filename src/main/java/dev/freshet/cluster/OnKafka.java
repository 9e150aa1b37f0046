package dev.freshet.cluster;

import java.util.List;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches when brokers are named, whether in one text or in a list. */
public final class OnKafka implements Condition {
    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
        return !Binder.get(context.getEnvironment())
                .bind("freshet.kafka.bootstrap-servers", Bindable.listOf(String.class))
                .orElseGet(List::of)
                .isEmpty();
    }

    /** Matches when none are. */
    public static final class Absent implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return !new OnKafka().matches(context, metadata);
        }
    }
}
