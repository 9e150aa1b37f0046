package dev.freshet.demo.shop;

import java.util.List;
import java.util.Optional;
import org.springframework.data.repository.Repository;

interface Stores extends Repository<Store, Long> {
    Optional<Store> findById(long id);

    List<Store> findByLatitudeBetweenAndLongitudeBetween(double south, double north, double west, double east);
}
