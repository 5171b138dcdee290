import { type ComponentChildren, createContext, type JSX } from 'preact';
import { useContext, useRef } from 'preact/hooks';
import type { DatasetFacts, ServerFacts } from '../protocol.ts';
import { type Flags, withFlags } from './address.ts';
import { type Asked, useReply } from './requests.ts';
import type { View } from './view.ts';

/** What all parts of a page know. */
export interface Scope {
  server: ServerFacts;
  dataset: string;
  facts: DatasetFacts;
  view: View;
}

export const ScopeContext = createContext<Scope | null>(null);

export function useScope(): Scope {
  const scope = useContext(ScopeContext);
  if (!scope) throw new Error('There is no dataset here.');
  return scope;
}

export function addressIn({ dataset, period, carrier }: View, path: string, flags: Flags = {}): string {
  return withFlags(`/page/datasets/${dataset}/${path}`, { period, carrier, ...flags });
}

/**
 * Asks about the view's period and carrier, and again whenever the dataset changes. With null for a path, it waits.
 * `view` is the one that the data is of, which lags behind the address while a reply is awaited.
 */
export function useViewReply<Data>(path: string | null, flags: Flags = {}): Asked<Data> & { view: View } {
  const { view, facts } = useScope();
  const reply = useReply<Data>(path && addressIn(view, path, flags), { stamp: facts.stamp });
  const shown = useRef(view);
  if (!reply.isStale) shown.current = view;
  return { ...reply, view: shown.current };
}

/** What is drawn from a reply makes its links, captions and saved files from that reply's view. */
export function InView({ view, children }: { view: View; children: ComponentChildren }): JSX.Element {
  return <ScopeContext.Provider value={{ ...useScope(), view }}>{children}</ScopeContext.Provider>;
}
