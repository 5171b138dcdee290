// Gives data only to a request that has the token and addresses this server by one of the server's own names.
// The token is never a cookie, which a browser would send to every other port of this host too.
import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import type { Context, MiddlewareHandler } from 'hono';
import { deleteCookie, getCookie } from 'hono/cookie';
import { Refusal } from '../faults.ts';

export interface Access {
  token: string;
  /** The address that it listens on. */
  host: string;
  /** The address by which others reach it, as through a proxy. */
  url?: string;
  readOnly: boolean;
}

const LOOPBACK = ['127.0.0.1', 'localhost', '[::1]'];
const PASS_MS = 3_600_000;

const digestOf = (text: string): Buffer => createHash('sha256').update(text).digest();

const areSame = (one: string | undefined, other: string): boolean =>
  one !== undefined && timingSafeEqual(digestOf(one), digestOf(other));

const passFor = (token: string, path: string, until: string): string =>
  createHmac('sha256', token).update(`${until} ${path}`).digest('base64url');

/** A link cannot carry a header. This one opens one address, for an hour. */
export function linkWithPass(token: string, path: string): string {
  const until = String(Date.now() + PASS_MS);
  return `${path}?pass=${until}.${passFor(token, path, until)}`;
}

function hasPass(token: string, { pathname, searchParams }: URL): boolean {
  const [until = '', pass] = searchParams.get('pass')?.split('.') ?? [];
  return Number(until) > Date.now() && areSame(pass, passFor(token, pathname, until));
}

export function guard({ token, host, url, readOnly }: Access): MiddlewareHandler {
  const outside = url === undefined ? undefined : new URL(url);
  const names = new Set([...LOOPBACK, host.includes(':') ? `[${host}]` : host.toLowerCase(), outside?.hostname]);

  return async (context, next) => {
    const { req } = context;
    const own = new URL(req.url);
    // Another site can point its own name at this machine, and would then be let in as the same origin.
    if (!names.has(own.hostname) || req.header('host')?.toLowerCase().replace(/:\d+$/, '') !== own.hostname) {
      throw new Refusal(
        403,
        'This server does not answer to that host name. Behind a proxy, name its address with --url.',
      );
    }
    const origin = req.header('origin');
    if ((origin !== undefined && origin !== own.origin && origin !== outside?.origin) || isFromAnotherPage(context)) {
      throw new Refusal(403, 'This server answers only its own page.');
    }
    // A browser that has used 0.2.0 would go on sending the token to those ports for a month.
    for (const [name, value] of Object.entries(getCookie(context)))
      if (areSame(value, token)) deleteCookie(context, name);
    // The page itself holds no data. It has to load before it can send the token.
    const isOpen = req.method === 'GET' && (/^\/($|datasets\/|assets\/)/.test(own.pathname) || hasPass(token, own));
    if (!isOpen && !areSame(/^Bearer +(\S+)$/i.exec(req.header('authorization') ?? '')?.[1], token)) {
      context.header('WWW-Authenticate', 'Bearer');
      throw new Refusal(
        401,
        'The token is missing or wrong. Open the address that `flightgraph serve` or `flightgraph up` printed, or send the token as "Authorization: Bearer TOKEN".',
      );
    }
    if (readOnly && req.method !== 'GET' && req.method !== 'HEAD') throw new Refusal(403, 'This server is read-only.');
    await next();
  };
}

/** An image or a script on another site sends no Origin. A link from there may be followed. */
function isFromAnotherPage({ req }: Context): boolean {
  return /^(cross|same)-site$/.test(req.header('sec-fetch-site') ?? '') && req.header('sec-fetch-dest') !== 'document';
}
