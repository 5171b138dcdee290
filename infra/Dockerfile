# The image of a worker, and of the command. Build it from the repository's root.
FROM node:22.22.0-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22.22.0-bookworm-slim
# Temporal's worker reads the system's root certificates, which the slim image lacks.
RUN apt-get update \
  && apt-get install --yes --no-install-recommends ca-certificates \
  && rm -rf /var/lib/apt/lists/*
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/data data
# `report` and `archive get` write into the working folder, which is where a folder of the host's is mounted.
RUN install -d -m 1777 /work
WORKDIR /work
USER node
ENV FLIGHTGRAPH_HOME=/home/node/.flightgraph FLIGHTGRAPH_HEALTH_ADDRESS=127.0.0.1:9465
HEALTHCHECK --start-period=30s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:9465/health').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["node", "/app/dist/command/main.js"]
CMD ["worker"]
