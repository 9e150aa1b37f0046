# Untested. Adds a broker and a second gateway on port 8070, before a second site process that connects to 127.0.0.1:6433:
#   docker compose -f docker/compose.yaml -f docker/compose.kafka.yaml up
services:
  # Row values travel through it, so it has no port on the host.
  kafka:
    image: apache/kafka:4.4.0
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"

  gateway:
    environment:
      FRESHET_KAFKA_BOOTSTRAP_SERVERS: kafka:9092

  gateway2:
    extends: { file: compose.yaml, service: gateway }
    environment:
      FRESHET_KAFKA_BOOTSTRAP_SERVERS: kafka:9092
      FRESHET_ORIGIN: ${ORIGIN2:-http://host.docker.internal:3001}
    ports: !override ["8070:8080", "127.0.0.1:8071:8081", "127.0.0.1:6433:6432"]
    volumes: !override ["gateway2:/var/lib/freshet"]

volumes:
  gateway2:
