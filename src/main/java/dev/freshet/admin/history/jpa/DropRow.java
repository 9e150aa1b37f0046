package dev.freshet.admin.history.jpa;

import dev.freshet.admin.history.DropRecord;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.Objects;
import org.springframework.data.domain.Persistable;
import tools.jackson.databind.json.JsonMapper;

/** A drop's chain as JSON, beside the columns by which it is found. */
@Entity
@SuppressWarnings("UnusedVariable") // queries read the fields
@Table(name = "page_drop")
class DropRow implements Persistable<Long> {
    @Id
    private long id;

    @Column(name = "dropped_at")
    private Instant droppedAt = Instant.EPOCH;

    @Column(name = "eurl")
    private String eurl = "";

    @Column(name = "cause")
    private String cause = "";

    @Column(name = "words")
    private String words = "";

    private String chain = "";

    protected DropRow() {}

    DropRow(DropRecord drop) {
        id = drop.id();
        droppedAt = drop.time();
        eurl = Objects.toString(drop.eurl(), "");
        cause = drop.cause();
        words = drop.words();
        chain = JsonMapper.shared().writeValueAsString(drop);
    }

    DropRecord drop() {
        return JsonMapper.shared().readValue(chain, DropRecord.class);
    }

    @Override
    public Long getId() {
        return id;
    }

    /** Rows are only ever inserted, so none need be looked up first. */
    @Override
    public boolean isNew() {
        return true;
    }
}
