# Three nodes on three NATS servers. They share one machine, so this is for trying a cluster out.
#
#   export LANTERN_TOKEN=$(openssl rand -hex 32) NATS_TOKEN=$(openssl rand -hex 32)
#   docker compose -f deploy/compose.cluster.yaml up
#   lantern -H 127.0.0.1:6381,127.0.0.1:6382,127.0.0.1:6383 cluster status
name: lantern-cluster

x-nats-arguments:
  - &auth --auth=${NATS_TOKEN:?set NATS_TOKEN to a secret of letters and digits}
  - &cluster --cluster=nats://route:${NATS_TOKEN}@0.0.0.0:6222
  - &routes --routes=nats://route:${NATS_TOKEN}@nats-1:6222,nats://route:${NATS_TOKEN}@nats-2:6222,nats://route:${NATS_TOKEN}@nats-3:6222

x-nats: &nats
  image: nats:2.10-alpine
  healthcheck:
    test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8222/healthz"]
    interval: 5s
    start_period: 60s
  read_only: true
  cap_drop: [ALL]
  restart: unless-stopped

# A node has no volume: it loads its state from NATS.
x-lantern: &lantern
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  environment:
    LANTERN_ADMIN_TOKENS: ${LANTERN_TOKEN:?set LANTERN_TOKEN to a secret of your own}
    LANTERN_NATS: nats://nats-1:4222,nats://nats-2:4222,nats://nats-3:4222
    LANTERN_NATS_TOKEN: ${NATS_TOKEN}
  depends_on:
    nats-1: { condition: service_healthy }
    nats-2: { condition: service_healthy }
    nats-3: { condition: service_healthy }
  read_only: true
  cap_drop: [ALL]
  restart: unless-stopped
  # Longer than the server's own wait for the calls under way.
  stop_grace_period: 30s

services:
  nats-1:
    <<: *nats
    command:
      - --server_name=nats-1
      - --jetstream
      - --store_dir=/data
      - --port=4222
      - --http_port=8222
      - --cluster_name=lantern
      - *auth
      - *cluster
      - *routes
    volumes: [nats-1:/data]
  nats-2:
    <<: *nats
    command:
      - --server_name=nats-2
      - --jetstream
      - --store_dir=/data
      - --port=4222
      - --http_port=8222
      - --cluster_name=lantern
      - *auth
      - *cluster
      - *routes
    volumes: [nats-2:/data]
  nats-3:
    <<: *nats
    command:
      - --server_name=nats-3
      - --jetstream
      - --store_dir=/data
      - --port=4222
      - --http_port=8222
      - --cluster_name=lantern
      - *auth
      - *cluster
      - *routes
    volumes: [nats-3:/data]
  lantern-1:
    <<: *lantern
    command: [--node-name=lantern-1]
    ports: ["127.0.0.1:6381:6380"]
  lantern-2:
    <<: *lantern
    command: [--node-name=lantern-2]
    ports: ["127.0.0.1:6382:6380"]
  lantern-3:
    <<: *lantern
    command: [--node-name=lantern-3]
    ports: ["127.0.0.1:6383:6380"]

volumes:
  nats-1:
  nats-2:
  nats-3:
