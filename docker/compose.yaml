# Two replicas that share one PostgreSQL, on ports 8080 and 8081. See docs/install.md.
x-replica: &replica
  image: ${REPLICA_IMAGE:-kith}
  build:
    context: ..
    args:
      BASE: ${BASE_IMAGE:-debian:bookworm-slim}
  environment:
    KITH_DATABASE: postgresql://kith@database/kith
    PGPASSWORD: &password ${POSTGRES_PASSWORD:?choose a password for the database}
    # Left unset, the replicas make one key between them and print it.
    KITH_API_KEYS:
  depends_on:
    database:
      condition: service_healthy
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped

services:
  kith-1:
    <<: *replica
    ports: ["${FIRST_PORT:-8080}:8080"]

  kith-2:
    <<: *replica
    ports: ["${SECOND_PORT:-8081}:8080"]

  database:
    image: ${POSTGRES_IMAGE:-postgres:15}
    environment:
      POSTGRES_USER: kith
      POSTGRES_PASSWORD: *password
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, because the server that sets up a new database answers on the socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=kith]
      interval: 2s
      retries: 30
    restart: unless-stopped

volumes:
  database:
