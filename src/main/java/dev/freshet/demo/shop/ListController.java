package dev.freshet.demo.shop;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.util.UriComponentsBuilder;

/** The front page, the categories and the search. */
@Controller
class ListController {
    private static final int PAGE_SIZE = 24;
    private static final int MAX_PAGE = 1_000_000;
    private static final int MAX_QUERY = 100;

    private final Categories categories;
    private final Products products;

    ListController(Categories categories, Products products) {
        this.categories = categories;
        this.products = products;
    }

    @GetMapping("/")
    ModelAndView home() {
        return new ModelAndView("home")
                .addObject("categories", categories.findAllByOrderById())
                .addObject("featured", products.findTop12ByFeaturedTrueOrderById());
    }

    @GetMapping("/category/{slug}")
    ModelAndView category(@PathVariable String slug, @RequestParam(defaultValue = "1") int page) {
        Category category = categories.findBySlug(slug).orElseThrow(ErrorPages::notFound);
        String path =
                UriComponentsBuilder.fromPath("/category/{slug}").build(slug).toString();
        return list(category.getName(), products.findByCategoryId(category.getId(), numbered(page)), path)
                .addObject("blurb", category.getBlurb());
    }

    @GetMapping("/search")
    ModelAndView search(@RequestParam(defaultValue = "") String q, @RequestParam(defaultValue = "1") int page) {
        String query = q.strip();
        if (query.length() > MAX_QUERY || query.chars().anyMatch(Character::isISOControl)) {
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "Please search for plain text of at most " + MAX_QUERY + " characters.");
        }
        return list(
                        query.isEmpty() ? "Everything" : "Results for “" + query + "”",
                        products.findByNameContainingIgnoreCase(query, numbered(page)),
                        "/search?q=" + URLEncoder.encode(query, StandardCharsets.UTF_8))
                .addObject("query", query);
    }

    private static Pageable numbered(int page) {
        if (page < 1 || page > MAX_PAGE) {
            throw ErrorPages.notFound();
        }
        return PageRequest.of(page - 1, PAGE_SIZE, Sort.by("id"));
    }

    private static ModelAndView list(String heading, Page<Products.Card> found, String firstPage) {
        if (found.isEmpty() && !found.isFirst()) {
            throw ErrorPages.notFound();
        }
        int page = found.getNumber() + 1;
        return new ModelAndView("list")
                .addObject("heading", heading)
                .addObject("products", found)
                .addObject("previous", found.hasPrevious() ? link(firstPage, page - 1) : null)
                .addObject("next", found.hasNext() ? link(firstPage, page + 1) : null);
    }

    private static String link(String firstPage, int page) {
        return page == 1 ? firstPage : firstPage + (firstPage.contains("?") ? "&" : "?") + "page=" + page;
    }
}
