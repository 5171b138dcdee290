// The worker that `up` starts beside a local Temporal.
import { setTimeout as sleep } from 'node:timers/promises';
import { stateOf } from '../infra/local/records.ts';
import { WORKER_SETTINGS } from '../infra/local/worker.ts';
import type { Settings } from '../infra/settings.ts';
import type { Connections } from '../model/connections.ts';
import { listLoads } from '../stores/graph/loads.ts';
import { runWorker } from './worker.ts';

const { settings, connections } = JSON.parse(process.env[WORKER_SETTINGS] ?? '') as {
  settings: Settings;
  connections: Connections;
};
await runWorker(settings, connections, {
  // `down` should be quick, and no other worker is there to take over.
  graceMs: 100,
  // It is started alongside Neo4j, which takes the longest.
  async beforeWork({ graph }) {
    const isStarting = (): boolean => !settings.configured.neo4j && stateOf(settings.home, 'neo4j') === 'starting';
    if (!isStarting()) return;
    while (isStarting()) await sleep(100);
    // A Neo4j that has just started takes seconds over its first statement. It can do that while a file is read.
    listLoads(graph, '').catch(() => undefined);
  },
});
