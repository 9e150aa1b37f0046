package sample;

import jakarta.persistence.EntityManager;
import java.security.Principal;
import java.util.concurrent.CompletableFuture;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** An ordinary application, with no caching code. */
@SpringBootApplication
@RestController
public class Shelf {
    private final EntityManager entities;
    private final JdbcClient jdbc;

    public Shelf(EntityManager entities, JdbcClient jdbc) {
        this.entities = entities;
        this.jdbc = jdbc;
    }

    public static void main(String[] arguments) {
        SpringApplication.run(Shelf.class, arguments);
    }

    @Bean
    static SecurityFilterChain security(HttpSecurity http) {
        return http.authorizeHttpRequests(requests -> requests.requestMatchers("/staff/**")
                        .authenticated()
                        .anyRequest()
                        .permitAll())
                .httpBasic(Customizer.withDefaults())
                .build();
    }

    @GetMapping({"/jpa/{id}", "/staff/{id}"})
    @Transactional(readOnly = true)
    public String byJpa(@PathVariable long id, Principal reader) {
        return entities.find(Book.class, id).title + (reader == null ? "" : " for " + reader.getName());
    }

    @GetMapping("/jdbc/{id}")
    public String byJdbc(@PathVariable long id) {
        return jdbc.sql("select title from book where id = ?")
                .param(id)
                .query(String.class)
                .single();
    }

    @GetMapping("/elsewhere/{id}")
    public String onAnotherThread(@PathVariable long id) {
        return CompletableFuture.supplyAsync(() -> byJdbc(id)).join();
    }
}
