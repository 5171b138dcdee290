import { FLIGHTS } from './flights/kind.ts';
import type { KindDescription } from './kind-description.ts';
import { TRIPS } from './trips/kind.ts';

/** Once a name is added here, the compiler asks for its entry in each layer's kinds.ts. */
export const KIND_NAMES = ['flights', 'trips'] as const;

export type KindName = (typeof KIND_NAMES)[number];
export type Kind = KindDescription<KindName>;

export const KINDS: Readonly<Record<KindName, Kind>> = { flights: FLIGHTS, trips: TRIPS };
