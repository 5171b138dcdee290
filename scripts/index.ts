// The package's whole public surface. What is exported here stays for good.
import { FlightgraphError } from '../model/errors.ts';
import { type ClientOptions, Flightgraph, type Result } from './client.ts';

export { FlightgraphError } from '../model/errors.ts';
export { type ClientOptions, Flightgraph, type Result } from './client.ts';
