// Three workers, and the seeded faults that befall them.
import { appendFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { seeded } from '../../support/runs.ts';
import { closing, launchCli, newFolder, storesOf } from '../../support/live.ts';
import { relayToNeo4j, relayToS3, relayToTemporal } from './relays.ts';

const WORKERS = 3;

/** Faults are spaced by requests and not by time. On a slow machine they would otherwise leave no stage room to succeed. */
const REQUESTS_A_FAULT = 16;

/** A run's many files would draw most of the faults on S3, so they are passed over. */
const SPARED = /\/archive\/.*\/(?!summary|manifest|report)[^/]+\.(csv|json)/;

/** Of every 50 faults. A kill or a freeze can hold up its work for the 15 seconds of a heartbeat timeout, so they are few. */
const DECK = [
  ['kill', { s3: 1, neo4j: 1, any: 1 }],
  ['freeze', { s3: 1, neo4j: 2 }],
  ['cut connection', { s3: 7, neo4j: 6, temporal: 1 }],
  ['lost reply', { s3: 7, neo4j: 6, temporal: 1 }],
  ['server error', { s3: 8, neo4j: 5, temporal: 3 }],
].flatMap(([kind, shares]) =>
  Object.entries(shares).flatMap(([service, count]) => Array.from({ length: count }, () => ({ kind, service }))),
);

export const FAULT_KINDS = [...new Set(DECK.map(({ kind }) => kind))];

/** Half are short. The others outlast the heartbeat timeout, so that the worker wakes with stale work in its hands. */
const FREEZES_MS = [2000, 5000, 8000, 17_000, 20_000, 25_000];

function plannedFaults(total, random) {
  const faults = [];
  while (faults.length < total) {
    const left = [...DECK];
    while (left.length > 0)
      faults.push({ ...left.splice(random(left.length), 1)[0], pass: random(8), choice: random(60) });
  }
  return faults.slice(0, total);
}

/** Starts the workers. `hits` grows until it has `total` faults. */
export async function startWorkers(env, { total, seed, logFile }) {
  const { graph } = storesOf(env);
  const [waiting, hits, crashes, workers] = [new Set(), [], [], []];
  const log = (line) => logFile && appendFileSync(logFile, `${new Date().toISOString()} ${line}\n`);
  const planned = plannedFaults(total, seeded(seed));
  let [requests, isClosed] = [0, false];

  function start(worker) {
    const child = (worker.child = launchCli(['worker'], { env: worker.env }));
    child.stderr.on('data', (text) => {
      if (text.includes('Worker ready')) worker.isWell = true;
      log(`worker ${workers.indexOf(worker)} ${text.trim()}`);
    });
    child.on('exit', (_, signal) => {
      worker.isWell = false;
      if (isClosed) return;
      if (signal !== 'SIGKILL') crashes.push(child.output.stderr.slice(-2000));
      start(worker);
    });
  }

  function stop(worker, { kind, choice }) {
    const { child } = worker;
    worker.isWell = false;
    child.kill(kind === 'kill' ? 'SIGKILL' : 'SIGSTOP');
    if (kind === 'freeze')
      void sleep(FREEZES_MS[choice % FREEZES_MS.length]).then(() => (worker.isWell = child.kill('SIGCONT')));
  }

  /** The fault that a relay is to carry out on a request, if any. A kill or a freeze is done here, and the request goes on. */
  function faultFor(worker, service, { what, changes, canFail }) {
    if (!worker.isWell || SPARED.test(what)) return undefined;
    if (++requests % REQUESTS_A_FAULT === 0 && planned.length > 0) waiting.add(planned.shift());
    const canStop = workers.filter(({ isWell }) => isWell).length > 1;
    const suits = {
      kill: canStop,
      freeze: canStop,
      'cut connection': true,
      'lost reply': changes,
      'server error': canFail,
    };
    const fault = [...waiting].find(
      (each) => [service, 'any'].includes(each.service) && suits[each.kind] && each.pass-- <= 0,
    );
    if (!fault) return undefined;
    waiting.delete(fault);
    let isSettled = false;
    const settle = (action) => () => void (isSettled || ((isSettled = true), action()));
    const hit = settle(() => {
      hits.push({ kind: fault.kind, service });
      log(`FAULT ${hits.length} worker ${workers.indexOf(worker)}: ${fault.kind} on ${service} ${what}`);
    });
    if (fault.kind !== 'kill' && fault.kind !== 'freeze')
      return { ...fault, hit, miss: settle(() => waiting.add(fault)) };
    stop(worker, fault);
    return hit();
  }

  for (let index = 0; index < WORKERS; index++) {
    const worker = { isWell: false };
    const on = (service) => (request) => faultFor(worker, service, request);
    worker.env = {
      ...env,
      FLIGHTGRAPH_HOME: newFolder(),
      AWS_ENDPOINT_URL_S3: await relayToS3(env.AWS_ENDPOINT_URL_S3, on('s3')),
      NEO4J_URI: await relayToNeo4j(env.NEO4J_URI, graph, on('neo4j')),
      TEMPORAL_ADDRESS: await relayToTemporal(env.TEMPORAL_ADDRESS, on('temporal')),
    };
    workers.push(worker);
    start(worker);
  }
  closing({
    close() {
      isClosed = true;
      return Promise.all(workers.map(({ child }) => (child.kill('SIGKILL'), child.ended)));
    },
  });

  return { hits, crashes, log };
}
