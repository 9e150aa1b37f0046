package dev.freshet.demo.shop;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.ModelAndView;

/** The store finder: the towns, the stores near a point, and a store's edit form. */
@Controller
class StoreController {
    private static final int REACH_KM = 5;
    private static final int MAX_SHOWN = 24;
    private static final String EDIT = "/store/{id:\\d{1,18}}/edit";

    /** A store, and how many kilometres east and north of the visitor it lies. */
    record Nearby(Store store, double east, double north) {
        public double km() {
            return Math.hypot(east, north);
        }
    }

    private final Towns towns;
    private final Stores stores;

    StoreController(Towns towns, Stores stores) {
        this.towns = towns;
        this.stores = stores;
    }

    @GetMapping("/stores")
    ModelAndView towns() {
        return new ModelAndView("towns").addObject("towns", towns.findAllByOrderByName());
    }

    /** The database is asked for a box, which an index can answer, and the circle is cut from that. */
    @GetMapping("/stores/near")
    ModelAndView near(@RequestParam(defaultValue = "") String lat, @RequestParam(defaultValue = "") String lon) {
        if (!Point.isDegrees(lat.strip(), 90) || !Point.isDegrees(lon.strip(), 180)) {
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST,
                    "Please give a latitude from -90 to 90 and a longitude from -180 to 180, such as 51.507 and -0.128.");
        }
        Point here = new Point(Double.parseDouble(lat), Double.parseDouble(lon));
        List<Nearby> found = here.around(REACH_KM).stream()
                .flatMap(
                        box -> stores
                                .findByLatitudeBetweenAndLongitudeBetween(
                                        box.south(), box.north(), box.west(), box.east())
                                .stream())
                .map(store -> new Nearby(store, here.kmEastTo(store.at()), here.kmNorthTo(store.at())))
                .filter(nearby -> nearby.km() <= REACH_KM)
                .sorted(Comparator.comparingDouble(Nearby::km)
                        .thenComparingLong(nearby -> nearby.store().getId()))
                .limit(MAX_SHOWN)
                .toList();
        return new ModelAndView("near")
                .addObject("lat", Point.text(here.latitude()))
                .addObject("lon", Point.text(here.longitude()))
                .addObject("reach", REACH_KM)
                .addObject("found", found);
    }

    @GetMapping(EDIT)
    ModelAndView edit(@PathVariable long id) {
        Store store = find(id);
        return formPage(store, StoreForm.of(store), Map.of());
    }

    @PostMapping(EDIT)
    @Transactional
    ModelAndView save(@PathVariable long id, StoreForm form) {
        Store store = find(id);
        Map<String, String> problems = form.problems();
        if (!problems.isEmpty()) {
            return formPage(store, form, problems);
        }
        form.applyTo(store);
        return Forms.seeOther(store.at().path());
    }

    private Store find(long id) {
        return stores.findById(id).orElseThrow(ErrorPages::notFound);
    }

    private static ModelAndView formPage(Store store, StoreForm form, Map<String, String> problems) {
        return Forms.page("store", form, problems)
                .addObject("store", store)
                .addObject("back", store.at().path());
    }
}
