package dev.freshet.demo.shop;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.repository.Repository;

interface Reviews extends Repository<Review, Long> {
    record Score(long count, @Nullable Double average) {}

    List<Review> findTop20ByProductIdOrderByIdDesc(long productId);

    @Query("select count(r), avg(r.rating) from Review r where r.productId = :productId")
    Score scoreOf(long productId);

    void save(Review review);
}
