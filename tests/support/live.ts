import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { Client, Connection } from '@temporalio/client';
import { inject } from 'vitest';
import { Flightgraph } from '../../client/index.ts';
import { COMMAND } from '../../infra/package.ts';
import { readSettings } from '../../infra/settings.ts';
import { openStores } from '../../stores/stores.ts';
import { UNCONTESTED } from '../../stores/write-guard.ts';
import { closing } from './leftovers.ts';

export { closing };

const services = inject('services');

/** The settings of a user whose services are local, and of one who names the same services as their own. */
export const localEnv = services.local;
export const ownEnv = services.own;

/** A folder that goes when the tests end. If services run in it as a home, they are stopped. */
export const newFolder = () => mkdtempSync(join(services.root, 'folder-'));

export const uniqueName = (prefix) => `${prefix}-${randomBytes(4).toString('hex')}`;

/** A client on a dataset of its own. `messages` collects what it says, and `stages` those that it has seen under way. */
export function newDataset(env = localEnv, dataset = uniqueName('t')) {
  const messages = [];
  const stages = new Set();
  const onProgress = (progress) => progress.forEach(({ stage }) => stages.add(stage));
  const client = closing(new Flightgraph({ dataset, env, onMessage: (line) => messages.push(line), onProgress }));
  return Object.assign(client, { dataset, messages, stages });
}

export function storesOf(env = ownEnv) {
  const { home, configured } = readSettings(env);
  return closing(openStores({ home, neo4j: configured.neo4j, s3: configured.s3 }, UNCONTESTED));
}

export async function temporalOf(env = ownEnv) {
  return new Client({ connection: closing(await Connection.connect({ address: env.TEMPORAL_ADDRESS })) });
}

/** The process's environment without any setting of flightgraph's, so that only those of the test count. */
function environment(env) {
  const others = Object.entries(process.env).filter(([name]) => !/^(FLIGHTGRAPH|TEMPORAL|NEO4J|AWS)_/.test(name));
  return { ...Object.fromEntries(others), ...env };
}

/** Starts a program. `ended` gives its status and output. */
export function launch(command, args, { env = localEnv, ...options } = {}) {
  const child = spawn(command, args, { env: environment(env), ...options });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
  return Object.assign(child, { output, ended });
}

export const launchCli = (args, options) => launch(process.execPath, [COMMAND, ...args], options);

/** Runs the built `flightgraph` command to its end. */
export const cli = (args, options) => launchCli(args, options).ended;

export async function cliRows(args, options) {
  const { status, stdout, stderr } = await cli([...args, '--format', 'json'], options);
  if (status !== 0) throw new Error(`flightgraph ${args.join(' ')} ended with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** What Neo4j itself holds of a dataset, published or not. */
export async function graphTotals(client) {
  const [totals] = await client.cypher(
    `
    CALL () {
      MATCH (a:Airport {dataset: $dataset})-[f:FLIGHT]->()
      RETURN count(f) AS flights, sum(f.distance) AS distance, sum(f.arrivalDelay) AS arrivalDelay
    }
    CALL () { MATCH (a:Airport {dataset: $dataset})-[r:ROUTE]->() RETURN sum(r.flights) AS routeFlights }
    RETURN flights, distance, arrivalDelay, routeFlights,
      COUNT { MATCH (l:Load {dataset: $dataset}) WHERE l.state <> 'published' } AS unpublished`,
    {},
    { partial: true },
  );
  return totals;
}

export const PATIENTLY = { timeout: 180_000, interval: 200 };
