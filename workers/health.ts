import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Worker } from '@temporalio/worker';
import { FlightgraphError, messageOf } from '../model/errors.ts';
import type { Stores } from '../stores/stores.ts';

const TIMEOUT_MS = 5000;

/** `/health` says whether the worker polls. `/ready` also asks Neo4j and S3. Both answer 200 or 503. */
export async function serveHealth(address: string, worker: Worker, { graph, bucket }: Stores): Promise<Server> {
  const answers = (check: Promise<unknown>): Promise<boolean> =>
    Promise.race([
      check.then(
        () => true,
        () => false,
      ),
      sleep(TIMEOUT_MS, false, { ref: false }),
    ]);
  const checksOf = async (path: string | undefined): Promise<Record<string, boolean> | null> => {
    const own = { worker: worker.getState() === 'RUNNING' };
    if (path !== '/ready') return path === '/health' ? own : null;
    const [neo4j, s3] = await Promise.all([answers(graph.read('RETURN 1')), answers(bucket.list('.ready'))]);
    return { ...own, neo4j, s3 };
  };
  const server = createServer((request, response) => {
    void checksOf(request.url).then((checks) => {
      const status = checks ? (Object.values(checks).every(Boolean) ? 200 : 503) : 404;
      response
        .writeHead(status, { 'content-type': 'application/json', connection: 'close' })
        .end(JSON.stringify(checks ?? {}));
    });
  });
  const [host, port] = address.split(':');
  await once(server.listen(Number(port), host), 'listening').catch((error: unknown) => {
    throw new FlightgraphError(`FLIGHTGRAPH_HEALTH_ADDRESS cannot be used: ${messageOf(error)}.`, 'set-up');
  });
  return server;
}
