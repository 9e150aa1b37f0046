package dev.freshet.demo.shop;

import java.util.Map;
import org.springframework.stereotype.Controller;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;

/** One product: its page, its reviews and its edit form. */
@Controller
@RequestMapping("/product/{id:\\d{1,18}}")
class ProductController {
    private final Categories categories;
    private final Products products;
    private final Reviews reviews;

    ProductController(Categories categories, Products products, Reviews reviews) {
        this.categories = categories;
        this.products = products;
        this.reviews = reviews;
    }

    @GetMapping
    @Transactional(readOnly = true)
    ModelAndView show(@PathVariable long id) {
        return productPage(find(id), ReviewForm.BLANK, Map.of());
    }

    @PostMapping("/reviews")
    @Transactional
    ModelAndView review(@PathVariable long id, ReviewForm form) {
        Product product = find(id);
        Map<String, String> problems = form.problems();
        if (!problems.isEmpty()) {
            return productPage(product, form, problems);
        }
        reviews.save(form.about(product));
        return Forms.seeOther("/product/" + id + "#reviews");
    }

    @GetMapping("/edit")
    ModelAndView edit(@PathVariable long id) {
        Product product = find(id);
        return formPage("edit", product, ProductForm.of(product), Map.of());
    }

    @PostMapping("/edit")
    @Transactional
    ModelAndView save(@PathVariable long id, ProductForm form) {
        Product product = find(id);
        Map<String, String> problems = form.problems();
        if (!problems.isEmpty()) {
            return formPage("edit", product, form, problems);
        }
        form.applyTo(product);
        return Forms.seeOther("/product/" + id);
    }

    private Product find(long id) {
        return products.findById(id).orElseThrow(ErrorPages::notFound);
    }

    private ModelAndView productPage(Product product, ReviewForm form, Map<String, String> problems) {
        return formPage("product", product, form, problems)
                .addObject(
                        "category", categories.findById(product.getCategoryId()).orElseThrow(ErrorPages::notFound))
                .addObject("score", reviews.scoreOf(product.getId()))
                .addObject("reviews", reviews.findTop20ByProductIdOrderByIdDesc(product.getId()));
    }

    private static ModelAndView formPage(String view, Product product, Record form, Map<String, String> problems) {
        return Forms.page(view, form, problems).addObject("product", product);
    }
}
