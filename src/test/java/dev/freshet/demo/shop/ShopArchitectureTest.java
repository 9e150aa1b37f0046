package dev.freshet.demo.shop;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class ShopArchitectureTest {
    private static final JavaClasses SHOP = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes"))
            .importPackagesOf(Shop.class);

    @Test
    void theShopKnowsNothingOfFreshet() {
        noClasses()
                .should()
                .dependOnClassesThat(
                        resideInAPackage("dev.freshet..").and(resideOutsideOfPackage("dev.freshet.demo.shop")))
                .check(SHOP);
    }

    @Test
    void theShopHoldsNoCachingCode() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching("(?i).*(cache|caching|etag).*")
                .check(SHOP);
    }
}
