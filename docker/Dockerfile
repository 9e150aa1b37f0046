# Untested. From the project's root: docker build -f docker/Dockerfile -t freshet .
FROM maven:3-eclipse-temurin-17 AS build
WORKDIR /build
COPY pom.xml ./
COPY .mvn .mvn
COPY sql sql
COPY src/main src/main
RUN mvn -B -q -Dquick -Dmaven.test.skip package \
    && java -Djarmode=tools -jar target/freshet-server.jar extract --destination /opt/freshet

FROM eclipse-temurin:17-jre
RUN useradd --system freshet && install -d -o freshet /var/lib/freshet
COPY --from=build /opt/freshet /opt/freshet
USER freshet
ENV FRESHET_DATA_DIR=/var/lib/freshet
EXPOSE 8080
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=50", "-XX:+ExitOnOutOfMemoryError", "-jar", "/opt/freshet/freshet-server.jar"]
CMD ["serve"]
