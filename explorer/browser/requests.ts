import { useEffect, useState } from 'preact/hooks';
import type { Fault } from '../protocol.ts';
import { faultText, ON_THE_PAGE } from '../wording.ts';

export class RequestError extends Error {
  /** The status is 0 where the server did not answer. */
  constructor(
    readonly status: number,
    readonly fault: Fault,
  ) {
    super(faultText(fault, ON_THE_PAGE));
  }
}

export const NO_SERVER = new RequestError(0, {
  error: 'The explorer’s server does not answer. Start it again with `flightgraph up` or `flightgraph serve`.',
});

/** Storage belongs to one origin, port and all. Where a browser refuses it, the token lasts until the page is left. */
const TOKEN = 'token';
let token: string | null = null;

export const credentials = (): Record<string, string> => (token === null ? {} : { Authorization: `Bearer ${token}` });

/** A wrong token in a link must not put out the right one. */
export async function signIn(given: string | undefined): Promise<void> {
  token = given ?? null;
  const isRight =
    given !== undefined &&
    (await textAt('/page/server').then(Boolean, (error: unknown) => (error as RequestError).status !== 401));
  try {
    if (isRight) localStorage.setItem(TOKEN, given);
    else token = localStorage.getItem(TOKEN);
  } catch {
    return;
  }
}

/** The failure that a reply stands for. A proxy's reply is not JSON. */
export function errorOf(status: number, text: string): RequestError {
  try {
    return new RequestError(status, JSON.parse(text) as Fault);
  } catch {
    return NO_SERVER;
  }
}

export async function textAt(address: string, init?: RequestInit): Promise<string> {
  const [response, text] = await fetch(address, { ...init, headers: credentials() })
    .then(async (reply) => [reply, await reply.text()] as const)
    .catch(() => Promise.reject(NO_SERVER));
  if (!response.ok) throw errorOf(response.status, text);
  return text;
}

/** The links that open without the token last for an hour. */
export const PASS_RENEWED_MS = 1_200_000;

export interface Asked<Data> {
  /** The latest reply. While `isStale`, it is that to the request before. */
  data?: Data;
  error?: RequestError;
  isStale: boolean;
}

interface ReplyOptions {
  /** Asks again this long after each reply, while the page is in view. */
  everyMs?: number;
  /** Asks again when this changes. */
  stamp?: string | number;
  /** Waits this long first, for a request that is made as the user types. */
  afterMs?: number;
  /** Makes it a POST. */
  body?: object;
}

/** Follows an address. A request that is no longer wanted is dropped, which stops its work on the server. */
export function useReply<Data>(
  address: string | null,
  { everyMs, stamp, afterMs = 0, body }: ReplyOptions = {},
): Asked<Data> {
  const sent = body && JSON.stringify(body);
  const key = JSON.stringify([address, sent]);
  const [last, setLast] = useState<{ key?: string; text?: string; data?: Data; error?: RequestError }>({});
  useEffect(() => {
    if (address === null) return undefined;
    const stop = new AbortController();
    const init = { signal: stop.signal, ...(sent && { method: 'POST', body: sent }) };
    const ask = async (isFirst: boolean): Promise<void> => {
      const reply =
        isFirst || !document.hidden
          ? await textAt(address, init).catch((error: unknown) => error as RequestError)
          : null;
      if (stop.signal.aborted) return;
      if (reply instanceof RequestError) setLast({ key, error: reply });
      // The same reply keeps its identity, so that nothing is drawn again.
      else if (reply !== null)
        setLast((was) => ({ key, text: reply, data: was.text === reply ? was.data : (JSON.parse(reply) as Data) }));
      // What failed for want of a service is tried until the service is back.
      const isOwed = reply === null || (reply instanceof RequestError && [0, 503].includes(reply.status));
      const pause = Math.min(everyMs ?? Infinity, isOwed ? 3000 : Infinity);
      if (pause < Infinity) timer = setTimeout(() => void ask(false), pause);
    };
    let timer = setTimeout(() => void ask(true), afterMs);
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
  }, [key, stamp, everyMs]);
  const isStale = last.key !== key;
  return { data: last.data, error: isStale ? undefined : last.error, isStale };
}

export interface Action<Data> {
  run: (address: string, body: object) => Promise<boolean>;
  /** Forgets how it last went. */
  clear: () => void;
  isBusy: boolean;
  data?: Data;
  error?: RequestError;
}

/** Something that a button does. `run` says whether it worked. */
export function useAction<Data>(onEnd?: () => void): Action<Data> {
  const [state, setState] = useState<Omit<Action<Data>, 'run' | 'clear'>>({ isBusy: false });
  const run = async (address: string, body: object): Promise<boolean> => {
    if (state.isBusy) return false;
    setState({ isBusy: true });
    const reply = await textAt(address, { method: 'POST', body: JSON.stringify(body) }).catch(
      (error: unknown) => error as RequestError,
    );
    setState({
      isBusy: false,
      ...(reply instanceof RequestError ? { error: reply } : { data: JSON.parse(reply) as Data }),
    });
    onEnd?.();
    return !(reply instanceof RequestError);
  };
  return { ...state, run, clear: () => setState({ isBusy: false }) };
}
