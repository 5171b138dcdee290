# The production shape: Temporal on Postgres with its UI, Neo4j, S3, and workers that scale. See docs/deployment.md.
name: flightgraph

# The worker's service builds this image, and the command runs it too.
x-flightgraph: &flightgraph
  image: flightgraph:local
  pull_policy: never
  init: true
  environment: &settings
    TEMPORAL_ADDRESS: temporal:7233
    FLIGHTGRAPH_TEMPORAL_UI: http://127.0.0.1:8233
    NEO4J_URI: bolt://neo4j:7687
    NEO4J_PASSWORD: ${NEO4J_PASSWORD:?Set NEO4J_PASSWORD in .env}
    FLIGHTGRAPH_BUCKET: flightgraph
    AWS_ENDPOINT_URL_S3: http://s3:8333
    AWS_ACCESS_KEY_ID: flightgraph
    AWS_SECRET_ACCESS_KEY: ${S3_SECRET_KEY:?Set S3_SECRET_KEY in .env}
    FLIGHTGRAPH_HEARTBEAT_EVERY: 1s
    FLIGHTGRAPH_STALL_AFTER: ${FLIGHTGRAPH_STALL_AFTER:-}
    FLIGHTGRAPH_WORKER_SLOTS: ${FLIGHTGRAPH_WORKER_SLOTS:-}
    FLIGHTGRAPH_BTS_URL: ${FLIGHTGRAPH_BTS_URL:-}
    FLIGHTGRAPH_WEBHOOK_URL: ${FLIGHTGRAPH_WEBHOOK_URL:-}
    FLIGHTGRAPH_SOURCE_ENDPOINT: ${FLIGHTGRAPH_SOURCE_ENDPOINT:-}
    FLIGHTGRAPH_SOURCE_REGION: ${FLIGHTGRAPH_SOURCE_REGION:-}
    FLIGHTGRAPH_SOURCE_ACCESS_KEY_ID: ${FLIGHTGRAPH_SOURCE_ACCESS_KEY_ID:-}
    FLIGHTGRAPH_SOURCE_SECRET_ACCESS_KEY: ${FLIGHTGRAPH_SOURCE_SECRET_ACCESS_KEY:-}
    FLIGHTGRAPH_SOURCE_SESSION_TOKEN: ${FLIGHTGRAPH_SOURCE_SESSION_TOKEN:-}
    FLIGHTGRAPH_SOURCE_ANONYMOUS: ${FLIGHTGRAPH_SOURCE_ANONYMOUS:-}
    FLIGHTGRAPH_KAFKA_BROKERS: ${FLIGHTGRAPH_KAFKA_BROKERS:-}
    FLIGHTGRAPH_KAFKA_USERNAME: ${FLIGHTGRAPH_KAFKA_USERNAME:-}
    FLIGHTGRAPH_KAFKA_PASSWORD: ${FLIGHTGRAPH_KAFKA_PASSWORD:-}
    FLIGHTGRAPH_KAFKA_SASL_MECHANISM: ${FLIGHTGRAPH_KAFKA_SASL_MECHANISM:-}
    FLIGHTGRAPH_KAFKA_TLS: ${FLIGHTGRAPH_KAFKA_TLS:-}
    FLIGHTGRAPH_KAFKA_TLS_SERVER_CA_CERT_DATA: ${FLIGHTGRAPH_KAFKA_TLS_SERVER_CA_CERT_DATA:-}
    FLIGHTGRAPH_KAFKA_TLS_CLIENT_CERT_DATA: ${FLIGHTGRAPH_KAFKA_TLS_CLIENT_CERT_DATA:-}
    FLIGHTGRAPH_KAFKA_TLS_CLIENT_KEY_DATA: ${FLIGHTGRAPH_KAFKA_TLS_CLIENT_KEY_DATA:-}
    # In upper case only. Temporal's client would obey the lower-case names, and look for `temporal` behind the proxy.
    HTTPS_PROXY: ${https_proxy:-${HTTPS_PROXY:-}}
    HTTP_PROXY: ${http_proxy:-${HTTP_PROXY:-}}
    NO_PROXY: ${no_proxy:-${NO_PROXY:-}}
  depends_on:
    temporal-namespace:
      condition: service_completed_successfully
    neo4j:
      condition: service_healthy
    s3:
      condition: service_healthy

services:
  postgres:
    image: postgres:16.11
    restart: unless-stopped
    environment:
      POSTGRES_USER: temporal
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, temporal]
      interval: 5s
      retries: 24

  temporal-schema:
    image: temporalio/admin-tools:1.31.0
    depends_on:
      postgres:
        condition: service_healthy
    environment:
      SQL_PASSWORD: ${POSTGRES_PASSWORD}
    entrypoint: [sh, -euc]
    command:
      - |
        tool() { temporal-sql-tool --plugin postgres12 --ep postgres -p 5432 -u temporal --db "$$@"; }
        for pair in temporal:temporal temporal_visibility:visibility; do
          tool "$${pair%:*}" create
          tool "$${pair%:*}" setup-schema -v 0.0
          tool "$${pair%:*}" update-schema -d "/etc/temporal/schema/postgresql/v12/$${pair#*:}/versioned"
        done

  temporal:
    image: temporalio/server:1.31.0
    restart: unless-stopped
    depends_on:
      temporal-schema:
        condition: service_completed_successfully
    environment:
      DB: postgres12
      DB_PORT: 5432
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: temporal
      POSTGRES_PWD: ${POSTGRES_PASSWORD}
      BIND_ON_IP: 0.0.0.0
      DYNAMIC_CONFIG_FILE_PATH: /etc/temporal/dynamic.yaml
    configs:
      - source: temporal-dynamic
        target: /etc/temporal/dynamic.yaml
    ports:
      - 127.0.0.1:7233:7233
    healthcheck:
      test: [CMD, nc, -z, 127.0.0.1, '7233']
      interval: 5s
      retries: 24

  temporal-namespace:
    image: temporalio/admin-tools:1.31.0
    restart: on-failure
    depends_on:
      temporal:
        condition: service_healthy
    environment:
      TEMPORAL_ADDRESS: temporal:7233
    entrypoint: [sh, -euc]
    command:
      - |
        temporal operator namespace describe --namespace default ||
          temporal operator namespace create --namespace default --retention 90d

  temporal-ui:
    image: temporalio/ui:2.49.1
    restart: unless-stopped
    depends_on:
      temporal:
        condition: service_healthy
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      TEMPORAL_CSRF_COOKIE_INSECURE: 'true'
    ports:
      - 127.0.0.1:8233:8080

  neo4j:
    image: neo4j:5.26.30-community
    restart: unless-stopped
    stop_grace_period: 2m
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD}
      NEO4J_server_memory_heap_initial__size: 2g
      NEO4J_server_memory_heap_max__size: 2g
      NEO4J_server_memory_pagecache_size: 2g
      NEO4J_dbms_usage__report_enabled: 'false'
      NEO4J_client_allow__telemetry: 'false'
    volumes:
      - neo4j:/data
    ports:
      - 127.0.0.1:7474:7474
      - 127.0.0.1:7687:7687
    healthcheck:
      test: [CMD, wget, --quiet, --spider, 'http://127.0.0.1:7474']
      interval: 5s
      retries: 36

  s3:
    image: chrislusf/seaweedfs:4.48
    restart: unless-stopped
    stop_grace_period: 40s
    command:
      - server
      - -dir=/data
      - -ip=127.0.0.1
      - -ip.bind=127.0.0.1
      - -master.telemetry=false
      - -master.volumeSizeLimitMB=1024
      - -volume.max=0
      - -filer.disableHttp
      - -s3
      - -s3.ip.bind=0.0.0.0
      - -s3.port.iceberg=0
      - -s3.port.lance=0
    environment:
      AWS_ACCESS_KEY_ID: flightgraph
      AWS_SECRET_ACCESS_KEY: ${S3_SECRET_KEY}
    volumes:
      - s3:/data
    ports:
      - 127.0.0.1:8333:8333
    healthcheck:
      test: [CMD, wget, --quiet, --spider, 'http://127.0.0.1:8333/healthz']
      interval: 5s
      retries: 24

  worker:
    <<: *flightgraph
    build:
      context: .
      dockerfile: infra/Dockerfile
    restart: unless-stopped
    stop_grace_period: 40s
    deploy:
      replicas: 2

  # Read-only, for sharing behind a proxy. Its log has its address and token.
  explorer:
    <<: *flightgraph
    restart: unless-stopped
    command: [serve, --host=0.0.0.0, --port=8747, --read-only, '--url=${EXPLORER_URL:-http://127.0.0.1:8747}']
    environment:
      <<: *settings
      FLIGHTGRAPH_EXPLORER_TOKEN: ${FLIGHTGRAPH_EXPLORER_TOKEN:-}
    ports:
      - 127.0.0.1:8747:8747
    # The image's own check is that of a worker. Without the token, a running explorer answers 401.
    healthcheck:
      test: [CMD, node, -e, "fetch('http://127.0.0.1:8747').then(({ status }) => process.exit(status === 401 ? 0 : 1))"]

  # docker compose run --rm flightgraph status
  flightgraph:
    <<: *flightgraph
    profiles: [command]
    command: [--help]
    # As the owner of this folder, the command can read the files in it and write a report there.
    user: ${HOST_USER:-node}
    volumes:
      - .:/work
    environment:
      <<: *settings
      FLIGHTGRAPH_HOME: /tmp/flightgraph

configs:
  temporal-dynamic:
    content: '{}'

volumes:
  postgres:
  neo4j:
  s3:
