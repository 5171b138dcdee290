// The worker that `up` starts beside a local Temporal.
import { WORKER_SETTINGS } from '../infra/local/worker.ts';
import type { Settings } from '../infra/settings.ts';
import type { Connections } from '../model/connections.ts';
import { runWorker } from './worker.ts';

const { settings, connections } = JSON.parse(process.env[WORKER_SETTINGS] ?? '') as {
  settings: Settings;
  connections: Connections;
};
await runWorker(settings, connections);
