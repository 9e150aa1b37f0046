# Untested. PostgreSQL, the gateway and an edge, before a site on the host that connects to 127.0.0.1:6432.
name: freshet

x-freshet: &freshet
  build:
    context: ..
    dockerfile: docker/Dockerfile
  environment:
    FRESHET_DATABASE: postgresql://site@database:5432/site
    FRESHET_ORIGIN: ${ORIGIN:-http://host.docker.internal:3000}
    FRESHET_EDGE_SECRET: ${EDGE_SECRET:?choose a secret of 16 or more characters for the edge}
    FRESHET_ADMIN_TOKEN: ${FRESHET_ADMIN_TOKEN:?choose a token of 12 characters or more for the dashboard}
    PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}

services:
  database:
    image: postgres:17
    command: [postgres, -c, wal_level=logical, -c, max_slot_wal_keep_size=4GB]
    environment:
      POSTGRES_USER: site
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, site]
      interval: 2s
      retries: 30

  prepare:
    <<: *freshet
    command: [prepare, --apply]
    depends_on:
      database: { condition: service_healthy }

  gateway:
    <<: *freshet
    # Inside a container, loopback is out of the host's reach; the ports below keep these two private.
    command: [serve, --server.admin-address=0.0.0.0, --tap.address=0.0.0.0]
    ports: ["8080:8080", "127.0.0.1:8081:8081", "127.0.0.1:6432:6432"]
    extra_hosts: ["host.docker.internal:host-gateway"]
    volumes: ["gateway:/var/lib/freshet"]
    stop_grace_period: 30s
    depends_on:
      prepare: { condition: service_completed_successfully }

  edge:
    <<: *freshet
    command: [edge, --server.admin-address=0.0.0.0]
    # In place of the shared variables: an edge knows neither the database nor the origin.
    environment:
      FRESHET_UPSTREAM: http://gateway:8080
      FRESHET_EDGE_NAME: edge
      FRESHET_ADMIN_TOKEN: ${FRESHET_ADMIN_TOKEN:?choose a token of 12 characters or more for the dashboard}
      FRESHET_EDGE_SECRET: ${EDGE_SECRET:?choose a secret of 16 or more characters for the edge}
    ports: ["8090:8080", "127.0.0.1:8091:8081"]
    stop_grace_period: 30s
    depends_on: [gateway]

volumes:
  database:
  gateway:
