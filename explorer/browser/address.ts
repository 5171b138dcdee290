// The address holds all that a page shows, as /datasets/DATASET/PAGE/NAME?FLAGS, so that links and Back work.
import { useLayoutEffect, useState } from 'preact/hooks';

export type Flags = Record<string, string | undefined>;

export interface Address {
  dataset: string | undefined;
  page: string;
  name: string | undefined;
  flags: Flags;
}

const MOVED = 'popstate';

export function here(): Address {
  const [, , dataset, page, name] = location.pathname.split('/');
  const flags = Object.fromEntries(new URLSearchParams(location.search));
  return { dataset: dataset || undefined, page: page || 'explore', name: name || undefined, flags };
}

export function withFlags(path: string, flags: Flags): string {
  const given = Object.entries(flags).filter((flag): flag is [string, string] => Boolean(flag[1]));
  return given.length > 0 ? `${path}?${new URLSearchParams(given).toString()}` : path;
}

export function pageAddress(dataset: string, page: string, flags: Flags = {}): string {
  return withFlags(`/datasets/${dataset}/${page}`, flags);
}

/** Goes to an address, or changes some flags of this one. */
export function go(to: string | Flags, how: 'push' | 'replace' = 'push'): void {
  const address = typeof to === 'string' ? to : withFlags(location.pathname, { ...here().flags, ...to });
  if (address === location.pathname + location.search) return;
  const { page } = here();
  if (how === 'push') {
    returning?.abort();
    noteScroll();
  }
  history[`${how}State`](how === 'push' ? null : history.state, '', address);
  if (typeof to === 'string' && how === 'push' && (here().page !== page || page !== 'ask')) scrollTo(0, 0);
  dispatchEvent(new Event(MOVED));
}

/** Calls back when the user goes back or forward, until the function that it gives is called. */
export function onTraverse(callback: () => void): () => void {
  const listener = ({ isTrusted }: Event): void => {
    if (isTrusted) callback();
  };
  addEventListener(MOVED, listener);
  return () => removeEventListener(MOVED, listener);
}

let returning: AbortController | undefined;

function noteScroll(): void {
  if (!returning || returning.signal.aborted) history.replaceState({ top: scrollY }, '');
}

/** The browser would scroll back at once, while the page is still too short. This does so as it grows, until the user takes over. */
export function keepScroll(): void {
  history.scrollRestoration = 'manual';
  const scrollBack = (): void => {
    returning?.abort();
    const { top = 0 } = (history.state ?? {}) as { top?: number };
    const stop = (returning = new AbortController());
    const observer = new ResizeObserver(() => scrollTo(0, top));
    observer.observe(document.body);
    stop.signal.addEventListener('abort', () => observer.disconnect());
    for (const type of ['wheel', 'pointerdown', 'keydown'])
      addEventListener(type, () => stop.abort(), { signal: stop.signal, passive: true });
  };
  onTraverse(scrollBack);
  if (history.state) scrollBack();
  addEventListener('scrollend', noteScroll);
}

export function useAddress(): Address {
  const [address, setAddress] = useState(here);
  useLayoutEffect(() => {
    const follow = (): void => setAddress(here());
    addEventListener(MOVED, follow);
    return () => removeEventListener(MOVED, follow);
  }, []);
  return address;
}

/** A link to another page changes the address without loading the document again. */
export function followLinks(): void {
  addEventListener('click', (event) => {
    const href = (event.target as Element).closest('a')?.getAttribute('href');
    if (!href?.startsWith('/datasets/') || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(href);
  });
}
