// Lets a request in only if it has the token and addresses this server by one of the server's own names.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { Context, MiddlewareHandler } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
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
const COOKIE_SECONDS = 30 * 86_400;

const digestOf = (text: string): Buffer => createHash('sha256').update(text).digest();

export function guard({ token, host, url, readOnly }: Access): MiddlewareHandler {
  const outside = url === undefined ? undefined : new URL(url);
  const names = new Set([...LOOPBACK, host.includes(':') ? `[${host}]` : host.toLowerCase(), outside?.hostname]);
  const wanted = digestOf(token);
  const isToken = (text: string | undefined): boolean => text !== undefined && timingSafeEqual(digestOf(text), wanted);
  // A browser sends a host's cookies to all of its ports, so two servers on one machine need two names.
  const cookie = `flightgraph-${digestOf(`cookie ${token}`).toString('hex', 0, 4)}`;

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
    if (req.method === 'GET' && !own.pathname.startsWith('/api/') && isToken(req.query('token'))) {
      const secure = outside?.protocol === 'https:' && !LOOPBACK.includes(own.hostname);
      setCookie(context, cookie, token, { httpOnly: true, sameSite: 'Lax', secure, maxAge: COOKIE_SECONDS });
    } else if (
      !isToken(/^Bearer +(\S+)$/i.exec(req.header('authorization') ?? '')?.[1]) &&
      !isToken(getCookie(context, cookie))
    ) {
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
