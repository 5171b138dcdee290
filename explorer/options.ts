// The flags of `flightgraph serve`.
import * as z from 'zod';
import { checkOptions, timeLimitOf, wholeNumber } from '../client/options.ts';
import { UsageError } from '../model/errors.ts';
import type { ServeOptions } from './server/serve.ts';

const PORT = 'must be a whole number from 0 to 65535.';

const serveFlags = z.object({
  port: z.int(PORT).min(0, PORT).max(65_535, PORT).optional(),
  host: z.string().min(1, 'must be an address, such as 127.0.0.1.').default('127.0.0.1'),
  readOnly: z.boolean().default(false),
  allowSql: z.boolean().default(false),
  url: z
    .string()
    .refine(
      (url) => /^https?:\/\/[^/?#@]+\/?$/.test(url) && URL.canParse(url),
      'must be an http(s) address with no path.',
    )
    .optional(),
  timeLimit: z.string().default('1m'),
  maxRows: wholeNumber().default(100_000),
});

export function serveOptionsOf(flags: object): Omit<ServeOptions, 'token'> {
  const { timeLimit, maxRows, allowSql, ...options } = checkOptions(serveFlags, flags);
  if (!options.readOnly && !['127.0.0.1', 'localhost', '::1'].includes(options.host)) {
    throw new UsageError(`--host ${options.host} lets other machines in, so it needs --read-only.`);
  }
  const timeLimitMs = timeLimitOf(timeLimit);
  return { ...options, timeLimitMs, mostRows: maxRows, allowsSql: allowSql || !options.readOnly };
}

/** The address that lets a browser in. */
export function addressOf({
  url,
  host,
  port,
  token,
}: Pick<ServeOptions, 'url' | 'host' | 'token'> & { port: number }): string {
  const name = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host.includes(':') ? `[${host}]` : host;
  return `${new URL(url ?? `http://${name}:${port}`).origin}/?token=${token}`;
}
