# Build it from the repository's root: docker build -f deploy/Dockerfile -t lantern .
FROM node:20-bookworm-slim AS build
WORKDIR /lantern
COPY . .
RUN npm ci --no-audit && npm run build && npm prune --omit=dev --no-audit

FROM node:20-bookworm-slim
WORKDIR /lantern
COPY --from=build /lantern/node_modules node_modules
COPY --from=build /lantern/packages packages
RUN ln -s /lantern/packages/cli/bin/lantern.js /usr/local/bin/lantern \
  && install -d -o node -g node /data
# Beyond loopback the server will not start without tokens, a client CA or LANTERN_INSECURE=true.
ENV NODE_ENV=production LANTERN_HOST=0.0.0.0
USER node
EXPOSE 6380
# With TLS, or with a port given as a flag, replace this check.
HEALTHCHECK --interval=10s --start-period=60s CMD ["node", "-e", \
  "fetch(`http://127.0.0.1:${process.env.LANTERN_PORT || 6380}/readyz`).then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["node", "packages/server/bin/lantern-server.js"]
