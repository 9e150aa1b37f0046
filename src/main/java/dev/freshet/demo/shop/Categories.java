package dev.freshet.demo.shop;

import java.util.List;
import java.util.Optional;
import org.springframework.data.repository.Repository;

interface Categories extends Repository<Category, Long> {
    List<Category> findAllByOrderById();

    Optional<Category> findById(long id);

    Optional<Category> findBySlug(String slug);
}
