// All that the package exports. A change that breaks a program needs its step in CHANGELOG.md.
export type { RowOf } from '../analysis/catalog.ts';
export { FlightgraphError } from '../model/errors.ts';
export { type ClientOptions, Flightgraph, type Result } from './flightgraph.ts';
export type { MonthChange } from '../model/workflow/alerts.ts';
