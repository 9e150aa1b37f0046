package dev.freshet;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.junit.AnalyzeClasses;
import com.tngtech.archunit.junit.ArchTest;
import com.tngtech.archunit.lang.ArchRule;
import dev.freshet.route.OwnServlet;
import java.time.Instant;
import java.util.stream.Stream;

@AnalyzeClasses(packages = "dev.freshet", importOptions = ImportOption.DoNotIncludeTests.class)
class ArchitectureTest {
    private static final String[] PURE = Stream.of(
                    "core",
                    "url",
                    "row",
                    "catalog",
                    "footprint",
                    "index",
                    "report",
                    "client",
                    "lease",
                    "prefetch",
                    "mesh",
                    "geo")
            .map(name -> "dev.freshet." + name + "..")
            .toArray(String[]::new);

    @ArchTest
    static final ArchRule decisionsDoNoIo = noClasses()
            .that()
            .resideInAnyPackage(PURE)
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(
                    "org.springframework..",
                    "java.net..",
                    "java.nio.channels..",
                    "java.nio.file..",
                    "java.sql..",
                    "javax.sql..",
                    "jakarta..",
                    "io.netty..",
                    "org.eclipse.jetty..",
                    "io.debezium..",
                    "org.postgresql..");

    @ArchTest
    static final ArchRule decisionsAreGivenTheirClock = noClasses()
            .that()
            .resideInAnyPackage(PURE)
            .and()
            .doNotHaveSimpleName("Ticker")
            .should()
            .callMethod(System.class, "nanoTime")
            .orShould()
            .callMethod(System.class, "currentTimeMillis")
            .orShould()
            .callMethod(Instant.class, "now");

    @ArchTest
    static final ArchRule noServletAnswersTrace = methods()
            .that()
            .haveNameMatching("do(Get|Post|Put|Delete)")
            .should()
            .beDeclaredInClassesThat()
            .areAssignableTo(OwnServlet.class);

    @ArchTest
    static final ArchRule packagesHaveNoCycles =
            slices().matching("dev.freshet.(*)..").should().beFreeOfCycles();
}
