package dev.freshet.demo.shop;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.repository.Repository;

interface Products extends Repository<Product, Long> {
    /** The columns that a list shows. */
    record Card(long id, String name, BigDecimal price, String packaging, int hue) {}

    Optional<Product> findById(long id);

    List<Card> findTop12ByFeaturedTrueOrderById();

    Page<Card> findByCategoryId(long categoryId, Pageable page);

    Page<Card> findByNameContainingIgnoreCase(String text, Pageable page);
}
