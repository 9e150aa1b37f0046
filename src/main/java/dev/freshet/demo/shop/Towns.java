package dev.freshet.demo.shop;

import java.util.List;
import org.springframework.data.repository.Repository;

interface Towns extends Repository<Town, String> {
    List<Town> findAllByOrderByName();
}
