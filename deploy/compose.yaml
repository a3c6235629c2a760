# The distributed form on one machine, with monitoring. Set MUSTANAD_ADMIN_TOKEN and GRAFANA_PASSWORD, then:
#   docker compose -f deploy/compose.yaml up --build
# Kafka and MongoDB are single nodes with no sign-in, and only the other containers reach them.
name: mustanad

x-mustanad: &mustanad
  image: mustanad:0.1.0
  pull_policy: never
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 60s

x-service: &service
  <<: *mustanad
  depends_on:
    kafka: {condition: service_healthy}
    mongo: {condition: service_healthy}
  environment:
    MUSTANAD_KAFKA_SERVERS: kafka:9092
    MUSTANAD_MONGO_URL: mongodb://mongo:27017/?replicaSet=mustanad
    MUSTANAD_ADMIN_TOKEN: ${MUSTANAD_ADMIN_TOKEN:?set it to a random text of 16 characters or more}
    MUSTANAD_PUBLIC_URL: ${MUSTANAD_PUBLIC_URL:-}
    MUSTANAD_OAI_DOMAIN: ${MUSTANAD_OAI_DOMAIN:-}
    MUSTANAD_OAI_EMAIL: ${MUSTANAD_OAI_EMAIL:-}
    MUSTANAD_OAI_NAME: ${MUSTANAD_OAI_NAME:-}
    MUSTANAD_AGENCY_CODE: ${MUSTANAD_AGENCY_CODE:-}
    # Only the console reaches these services, and it has counted each reader already.
    MUSTANAD_RATE_LIMIT: "0"
    MUSTANAD_TRUSTED_PROXIES: 10.0.0.0/8,172.16.0.0/12,192.168.0.0/16

services:
  console:
    <<: *mustanad
    build: {context: .., dockerfile: deploy/Dockerfile}
    command: [serve, console, --host, 0.0.0.0, --port, "8000"]
    ports: ["127.0.0.1:8000:8000"]
    environment:
      MUSTANAD_INGEST_URL: http://ingest:8000
      MUSTANAD_AUTHORITY_URL: http://authority:8000
      MUSTANAD_SORTKEY_URL: http://sortkey:8000
      MUSTANAD_SEARCH_URL: http://search:8000
      MUSTANAD_PUBLIC_URL: ${MUSTANAD_PUBLIC_URL:-}
      MUSTANAD_TRUSTED_PROXIES: ${MUSTANAD_TRUSTED_PROXIES:-}
      MUSTANAD_AGENCY_CODE: ${MUSTANAD_AGENCY_CODE:-}
  ingest:
    <<: *service
    command: [serve, ingest, --host, 0.0.0.0, --port, "8000"]
  authority:
    <<: *service
    command: [serve, authority, --host, 0.0.0.0, --port, "8000"]
  sortkey:
    <<: *service
    command: [serve, sortkey, --host, 0.0.0.0, --port, "8000"]
  search:
    <<: *service
    command: [serve, search, --host, 0.0.0.0, --port, "8000"]
    # A volume with no name, so that each replica of `--scale search=N` has its own text index.
    volumes: ["/data"]

  kafka:
    image: apache/kafka:4.1.2
    restart: unless-stopped
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      # One node has no replica to fall back on after a power cut, so it syncs what it acknowledges.
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: "1"
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "localhost:9092"]
      interval: 15s
      timeout: 15s
      start_period: 60s

  mongo:
    # MongoDB 8 does not run on Linux 6.19 to 7.0.13 (SERVER-121912). There, begin with MONGO_IMAGE=mongo:7.0.
    image: ${MONGO_IMAGE:-mongo:8.0}
    restart: unless-stopped
    # A backup reads one snapshot, which must outlast it.
    command: [--replSet, mustanad, --bind_ip_all, --setParameter, minSnapshotHistoryWindowInSeconds=3600]
    volumes: ["mongo:/data/db"]
    healthcheck:
      # Transactions need a replica set, so the first check makes one.
      test:
        - CMD
        - mongosh
        - --quiet
        - --eval
        - >-
          try { rs.status() } catch (error) { rs.initiate({_id: "mustanad", members: [{_id: 0, host: "mongo:27017"}]}) }
          quit(db.hello().isWritablePrimary ? 0 : 1)
      interval: 10s
      timeout: 10s
      start_period: 60s

  prometheus:
    image: prom/prometheus:v3.16.0
    restart: unless-stopped
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]

  grafana:
    image: grafana/grafana:13.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set it to a password for Grafana's user admin}
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/mustanad.yaml:ro
      - ./grafana/provider.yaml:/etc/grafana/provisioning/dashboards/mustanad.yaml:ro
      - ./grafana/dashboard.json:/etc/grafana/dashboards/mustanad.json:ro
      - grafana:/var/lib/grafana

volumes: {kafka: {}, mongo: {}, prometheus: {}, grafana: {}}
