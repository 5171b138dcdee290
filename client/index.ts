// The package's whole public surface. What is exported here stays for good.
export { FlightgraphError } from '../model/errors.ts';
export { type ClientOptions, Flightgraph, type Result } from './flightgraph.ts';
