# LANTERN_TOKEN=$(openssl rand -hex 32) docker compose -f deploy/compose.yaml up
services:
  lantern:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    environment:
      LANTERN_ADMIN_TOKENS: ${LANTERN_TOKEN:?set LANTERN_TOKEN to a secret of your own}
      LANTERN_DATA_DIR: /data
    ports:
      - 127.0.0.1:6380:6380
    volumes:
      - data:/data
    read_only: true
    cap_drop: [ALL]
    restart: unless-stopped
    # Longer than the server's own wait for the calls under way.
    stop_grace_period: 30s

volumes:
  data:
