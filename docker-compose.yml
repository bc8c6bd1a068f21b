# The five services on real Kafka and Postgres, for a trial on one machine:
#   docker compose up --build --wait
# The default keys are public, so every port is published on loopback only.

x-settings: &settings
  KAFKA_BROKERS: kafka:19092
  CARTWIRE_ADMIN_KEY: ${CARTWIRE_ADMIN_KEY:-trial-admin-key-that-is-no-secret-0000}
  CARTWIRE_ENCRYPTION_KEY: ${CARTWIRE_ENCRYPTION_KEY:-trial-encryption-key-that-is-no-secret}
  CARTWIRE_PUBLIC_URL: http://localhost:8080
  # Docker's own ranges, so that a receiver can run in a container or on the host.
  CARTWIRE_ALLOWED_NETWORKS: ${CARTWIRE_ALLOWED_NETWORKS:-172.16.0.0/12,192.168.0.0/16}
  OTEL_EXPORTER_OTLP_ENDPOINT: http://jaeger:4318

x-database: &database
  DATABASE_URL: postgres://cartwire:cartwire@postgres:5432/cartwire

x-service: &service
  build: { context: ., dockerfile: deploy/Dockerfile }
  environment:
    <<: [*settings, *database]
  depends_on:
    kafka: { condition: service_healthy }
    postgres: { condition: service_healthy }
  extra_hosts: ['host.docker.internal:host-gateway']
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  # 60 s for the longest attempt, and time to record it and commit.
  stop_grace_period: 90s
  healthcheck:
    test:
      - CMD
      - node
      - -e
      - "fetch('http://127.0.0.1:8080/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"
    interval: 5s
    timeout: 5s
    start_period: 60s

services:
  gateway:
    image: nginx:1.28.0-alpine
    ports: ['127.0.0.1:8080:8080']
    volumes: ['./deploy/compose/gateway.conf:/etc/nginx/conf.d/default.conf:ro']
    depends_on:
      subscription-api: { condition: service_healthy }
      event-ingest: { condition: service_healthy }
      cart-abandonment-detector: { condition: service_healthy }
    restart: unless-stopped
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:8080/readyz']
      interval: 5s

  subscription-api:
    <<: *service
    command: [start, subscription-api]
    ports: ['127.0.0.1:50051:50051']
    environment:
      <<: [*settings, *database]
      SMTP_URL: smtp://mailpit:1025
      CARTWIRE_MAIL_FROM: cartwire@cartwire.example

  event-ingest:
    <<: *service
    command: [start, event-ingest]
    environment: *settings

  cart-abandonment-detector:
    <<: *service
    command: [start, cart-abandonment-detector]

  dispatcher:
    <<: *service
    command: [start, dispatcher]

  retry-scheduler:
    <<: *service
    command: [start, retry-scheduler]

  kafka:
    image: apache/kafka:4.4.0
    ports: ['127.0.0.1:9092:9092']
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      # Containers use kafka:19092, and producers on the host 127.0.0.1:9092.
      KAFKA_LISTENERS: INSIDE://:19092,HOST://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_HEAP_OPTS: -Xmx512m
    volumes: ['kafka:/var/lib/kafka/data']
    restart: unless-stopped
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, 'kafka:19092', --list]
      interval: 15s
      timeout: 15s
      start_period: 60s

  postgres:
    image: postgres:17.10-alpine
    environment:
      POSTGRES_USER: cartwire
      POSTGRES_PASSWORD: cartwire
    volumes: ['postgres:/var/lib/postgresql/data']
    restart: unless-stopped
    healthcheck:
      # Over TCP: while it initialises, the image runs a server that has only a Unix socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=cartwire]
      interval: 2s
      start_period: 30s

  jaeger:
    image: jaegertracing/jaeger:2.11.0
    ports: ['127.0.0.1:16686:16686']
    environment:
      JAEGER_LISTEN_HOST: 0.0.0.0
    restart: unless-stopped
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:16686/']
      interval: 5s
      start_period: 30s

  mailpit:
    image: axllent/mailpit:v1.27.0
    ports: ['127.0.0.1:8025:8025']
    restart: unless-stopped
    healthcheck:
      test: [CMD, /mailpit, readyz]
      interval: 5s

volumes:
  kafka:
  postgres:
