# A cluster on one machine. docs/admin/install.md has the steps.
name: dosen

x-dosen: &dosen
  image: dosen
  pull_policy: never
  restart: unless-stopped
  init: true
  # A worker writes its checkpoints before it stops.
  stop_grace_period: 40s
  volumes:
    - data:/var/lib/dosen
  environment:
    DATABASE_URL: postgres://dosen:${POSTGRES_PASSWORD:?put letters and digits in deploy/.env}@postgres/dosen
    REDIS_URL: redis://redis/0
    DOSEN_HOSTS: ${DOSEN_HOSTS:?put the server's name in deploy/.env},web
    DOSEN_HTTPS: "true"
    DOSEN_LOG_JSON: "true"
    DOSEN_METRICS_TOKEN: ${DOSEN_METRICS_TOKEN:-}
    DOSEN_SERVER: http://web:8000
    # Only the proxy publishes a port, so only it can bring a forwarded address from outside.
    FORWARDED_ALLOW_IPS: "*"

services:
  web:
    <<: *dosen
    pull_policy: build
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_started }
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/readyz')"]
      interval: 10s
      start_period: 5m

  worker:
    <<: *dosen
    command: [worker]
    deploy:
      replicas: ${WORKERS:-2}
    depends_on:
      web: { condition: service_healthy }

  ingest:
    <<: *dosen
    command: [ingest]
    depends_on:
      web: { condition: service_healthy }

  proxy:
    image: nginx:stable-alpine
    restart: unless-stopped
    command:
      - sh
      - -c
      - sed s/127.0.0.1:8000/web:8000/ /etc/dosen/nginx.conf > /etc/nginx/conf.d/default.conf && exec nginx -g 'daemon off;'
    ports: ["80:80", "443:443"]
    volumes:
      - ./nginx.conf:/etc/dosen/nginx.conf:ro
      - ${TLS_FOLDER:-/etc/dosen/tls}:/etc/dosen/tls:ro
    depends_on:
      web: { condition: service_healthy, restart: true }

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: dosen
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that creates the database listens only on a socket.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, dosen]
      interval: 5s

  redis:
    image: redis:7.2-alpine
    restart: unless-stopped
    # Nothing in it needs to outlast a restart.
    command: [redis-server, --save, ""]

volumes:
  data:
  postgres:
