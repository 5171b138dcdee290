import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { EXPLORER_PORT } from '../../infra/local/explorer.ts';
import type { Settings } from '../../infra/settings.ts';
import { isOutage, unreachable } from '../../infra/temporal-client.ts';
import type { Connections } from '../../model/connections.ts';
import { FlightgraphError, messageOf } from '../../model/errors.ts';
import { Refusal, refusalOf } from '../faults.ts';
import type { Fault } from '../protocol.ts';
import { pageActions } from './actions.ts';
import { publicApi } from './api.ts';
import { Backend, type Limits } from './backend.ts';
import { type Access, guard } from './guard.ts';
import { POLICY, refusalPage, shell } from './shell.ts';
import { pageViews } from './views.ts';
import { faultText, IN_THE_API } from '../wording.ts';

export interface ServeOptions extends Access, Limits {
  /** 0 for any free one. Without it, the usual one, or a free one if that is taken. */
  port?: number;
}

export interface Explorer {
  port: number;
  close: () => Promise<void>;
}

const HEADERS = {
  'Content-Security-Policy': POLICY,
  'Cache-Control': 'no-store',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cross-Origin-Resource-Policy': 'same-origin',
};

/** Serves the explorer on these services. It never starts one: a service that is down is named to whoever asks. */
export async function serve(settings: Settings, connections: Connections, options: ServeOptions): Promise<Explorer> {
  const backend = await Backend.open({ ...settings, configured: connections }, options);
  const listener = getRequestListener(appOf(backend, connections, options).fetch, { overrideGlobalObjects: false });
  // Uploading a large file can take any time. With no limit on a request, Node would set none on its headers either.
  const limits = { requestTimeout: 0, headersTimeout: 15_000, connectionsCheckingInterval: 5000 };
  const server = createServer(limits, (request, response) => void listener(request, response));
  const close = async (): Promise<void> => {
    server.close().closeAllConnections();
    await backend.close();
  };
  const listen = (port: number): Promise<unknown> => once(server.listen(port, options.host), 'listening');
  try {
    await (options.port === undefined && !settings.freePorts
      ? listen(EXPLORER_PORT).catch(() => listen(0))
      : listen(options.port ?? 0));
  } catch (error) {
    await close();
    throw new FlightgraphError(
      `The explorer cannot listen (${messageOf(error)}). Choose another --port, or 0 for any free one.`,
      'set-up',
    );
  }
  return { port: (server.address() as AddressInfo).port, close };
}

function appOf(backend: Backend, { temporal }: Connections, access: Access): Hono {
  return new Hono()
    .use(async (context, next) => {
      await next();
      const { headers } = context.res;
      for (const [name, value] of Object.entries(HEADERS)) if (!headers.has(name)) headers.set(name, value);
    })
    .use(guard(access))
    .route('/api', publicApi(backend))
    .route('/page', pageViews(backend, access))
    .route('/page', pageActions(backend))
    .route('/', shell())
    .all('*', () => {
      throw new Refusal(404, 'There is nothing at this address. /api/openapi.json describes the API.');
    })
    .onError((error, context) => {
      const { status, message, details } = isOutage(error)
        ? new Refusal(503, unreachable(temporal, error).message)
        : refusalOf(error);
      if (status === 500) console.error(error);
      const fault: Fault = { error: message, ...details };
      if (context.req.path.startsWith('/api/'))
        return context.json({ ...fault, error: faultText(fault, IN_THE_API) }, status);
      return context.req.header('accept')?.startsWith('text/html')
        ? context.html(refusalPage(message), status)
        : context.json(fault, status);
    });
}
