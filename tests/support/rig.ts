// Workers of a test's own, which reach the real Neo4j and S3 through relays that can fail on demand.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { vi } from 'vitest';
import { closing, launchCli, newDataset, newFolder, ownEnv, PATIENTLY, uniqueName } from './live.ts';

/** Passes bytes on unchanged, each piece `delayMs` late, until it is told to do otherwise. */
export async function relayTo(address, delayMs = 0) {
  const target = new URL(address);
  const sockets = new Set();
  const triggers = [];
  const relay = {
    isDown: false,
    cut: () => sockets.forEach((socket) => socket.destroy()),
    fail() {
      relay.isDown = true;
      relay.cut();
    },
    mend: () => void (relay.isDown = false),
    /** Runs `action` when a client sends this text for the nth time. The server gets the bytes only after it. */
    when: (text, nth, action) => new Promise((done) => triggers.push({ text, left: nth, action, done })),
    close() {
      relay.cut();
      server.close();
    },
  };
  const server = createServer({ noDelay: true }, (client) => {
    client.on('error', () => undefined);
    if (relay.isDown) return client.destroy();
    const upstream = connect({ port: Number(target.port), host: target.hostname, noDelay: true });
    for (const [one, other] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(one);
      one.on('error', () => undefined).on('close', () => sockets.delete(one) && other.end());
    }
    upstream.pipe(client);
    client.on('data', async (bytes) => {
      const start = bytes.toString('latin1', 0, 2000);
      for (const trigger of triggers) {
        if (!start.includes(trigger.text) || --trigger.left !== 0) continue;
        client.pause();
        trigger.done(await trigger.action({ client, upstream }));
        client.resume();
      }
      if (delayMs > 0) setTimeout(() => upstream.write(bytes), delayMs);
      else upstream.write(bytes);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return closing(Object.assign(relay, { address: `${target.protocol}//127.0.0.1:${server.address().port}` }));
}

export const BATCH = 'CREATE (a)-[:FLIGHT';

/** A task queue of its own, a client on it that reaches the stores directly, and a way to start workers on it. */
export async function newRig(services = ownEnv) {
  const env = { ...services, TEMPORAL_TASK_QUEUE: uniqueName('queue'), FLIGHTGRAPH_HEARTBEAT_EVERY: '500ms' };
  const [neo4j, s3] = await Promise.all([relayTo(env.NEO4J_URI), relayTo(env.AWS_ENDPOINT_URL_S3)]);
  const startWorker = async (settings = {}) => {
    const home = settings.FLIGHTGRAPH_HOME ?? newFolder();
    const relayed = { NEO4J_URI: neo4j.address, AWS_ENDPOINT_URL_S3: s3.address };
    const worker = launchCli(['worker'], { env: { ...env, ...relayed, FLIGHTGRAPH_HOME: home, ...settings } });
    const close = async () => {
      worker.kill('SIGKILL');
      await worker.ended;
    };
    closing({ close });
    await vi.waitUntil(() => {
      if (worker.exitCode !== null) throw new Error(worker.output.stderr);
      return worker.output.stderr.includes('Worker ready');
    }, PATIENTLY);
    return Object.assign(worker, { home, close });
  };
  return { env, neo4j, s3, startWorker, client: newDataset(env) };
}

/** The activities that a run has completed, in order, each with its result. */
export async function completedStages(temporal, workflowId) {
  const { events } = await temporal.workflow.getHandle(workflowId).fetchHistory();
  return events.flatMap(({ activityTaskCompletedEventAttributes: completed }) => {
    if (!completed) return [];
    const scheduled = events[Number(completed.scheduledEventId) - 1].activityTaskScheduledEventAttributes;
    const data = completed.result?.payloads?.[0]?.data;
    return [
      { name: scheduled.activityType.name, result: data?.length ? JSON.parse(Buffer.from(data).toString()) : null },
    ];
  });
}
