package dev.freshet.admin.history.jpa;

import java.time.Instant;
import java.util.List;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.JpaSpecificationExecutor;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;

interface DropRows extends JpaRepository<DropRow, Long>, JpaSpecificationExecutor<DropRow> {
    @Query("select d.id from DropRow d order by d.id desc")
    List<Long> newestIds(Pageable page);

    @Modifying
    @Query("delete from DropRow d where d.id <= ?1")
    void deleteUpTo(long id);

    @Modifying
    @Query("delete from DropRow d where d.droppedAt < ?1")
    void deleteOlderThan(Instant time);
}
