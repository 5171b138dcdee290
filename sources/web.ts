import type { EnvHttpProxyAgent, RequestInit, Response } from 'undici';
import type { Proxies } from '../model/connections.ts';
import { FlightgraphError } from '../model/errors.ts';

/** `fetch`, through the proxy that the settings name for this address. Node's own knows no proxy. */
export async function fetchThrough(
  { http, https, except }: Proxies,
  url: string,
  init: RequestInit,
): Promise<Response> {
  const undici = await import('undici');
  let dispatcher: EnvHttpProxyAgent;
  try {
    dispatcher = new undici.EnvHttpProxyAgent({
      // An empty string keeps the agent from looking in this process's environment.
      httpProxy: withScheme(http),
      httpsProxy: withScheme(https),
      noProxy: except ?? '',
      // Many proxies open a tunnel only for https.
      proxyTunnel: false,
    });
  } catch {
    // The agent's error would carry the address, with its password.
    throw new FlightgraphError(
      "HTTPS_PROXY and HTTP_PROXY must be addresses such as http://proxy:3128. Check the worker's, in upper and lower case.",
      'set-up',
    );
  }
  try {
    return await undici.fetch(url, { ...init, dispatcher });
  } finally {
    // This waits until the body has been read.
    void dispatcher.close().catch(() => undefined);
  }
}

/** What lies beneath "fetch failed". */
export function rootCause(error: unknown): unknown {
  return error instanceof Error && error.cause instanceof Error ? rootCause(error.cause) : error;
}

/** A sentence to end the message of a failed request with, if a proxy may be the reason. */
export function proxyHint({ http, https }: Proxies): string {
  return (http ?? https) ? ' A proxy is set, so check HTTPS_PROXY, HTTP_PROXY and NO_PROXY.' : '';
}

/** Other programs take `proxy:3128` too. */
function withScheme(proxy: string | undefined): string {
  if (proxy === undefined) return '';
  return proxy.includes('://') ? proxy : `http://${proxy}`;
}
