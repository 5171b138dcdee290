// The global set-up of the live tests: Temporal, Neo4j, SeaweedFS and a worker, in a temporary home on free ports.
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isRunning } from '../../infra/local/processes.ts';
import { readRecord } from '../../infra/local/records.ts';
import { ensureEverything } from '../../infra/local/services.ts';
import { readSettings, variablesOf } from '../../infra/settings.ts';

/** The data is thrown away, so nothing is asked to stop gracefully. Synchronous, since it also runs on Ctrl-C. */
function killHomes(root) {
  for (const home of existsSync(root) ? readdirSync(root) : []) {
    for (const name of ['supervisor', 'explorer', 'worker', 'temporal', 'neo4j', 's3']) {
      const record = readRecord(join(root, home), name);
      if (record && isRunning(record)) process.kill(record.pid, 'SIGKILL');
    }
  }
  rmSync(root, { recursive: true, force: true, maxRetries: 10 });
}

export default async function setUp({ provide }) {
  const root = mkdtempSync(join(tmpdir(), 'flightgraph tests '));
  // A signal can end vitest with no teardown and no `exit` event.
  for (const event of ['exit', 'SIGINT', 'SIGTERM']) process.prependOnceListener(event, () => killHomes(root));
  // Whatever services the developer has configured, the tests never see them.
  const { FLIGHTGRAPH_HOME, FLIGHTGRAPH_DOWNLOADS, FLIGHTGRAPH_TEST_HOME } = process.env;
  const local = {
    FLIGHTGRAPH_HOME: FLIGHTGRAPH_TEST_HOME ?? join(root, 'home'),
    FLIGHTGRAPH_DOWNLOADS: readSettings({ FLIGHTGRAPH_HOME, FLIGHTGRAPH_DOWNLOADS }).downloads,
    FLIGHTGRAPH_PORTS: 'free',
    FLIGHTGRAPH_PROGRAMS: process.env.FLIGHTGRAPH_PROGRAMS ?? 'conda-forge',
    FLIGHTGRAPH_BTS_URL: 'http://127.0.0.1:1/{YYYY}_{M}.zip',
    AWS_EC2_METADATA_DISABLED: 'true',
    // Commands inherit the developer's proxy, which npm needs. With other settings than theirs, the worker would restart.
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => /^https?_proxy$/i.test(name))),
    no_proxy: '127.0.0.1,localhost',
  };
  const connections = await ensureEverything(readSettings(local), console.error);
  provide('services', { root, local, own: { ...local, ...Object.fromEntries(variablesOf(connections)) } });
  return () => killHomes(root);
}
