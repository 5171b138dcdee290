import type { Network } from '../model/network.ts';
import type { Parameter, Parameters } from './analysis.ts';
import { graphOf, type Digraph } from './graph/digraph.ts';
import { chosen } from './parameters.ts';

const WEIGHTS = ['flights', 'trips', 'routes'] as const;

export const BY_WEIGHT: Parameter = {
  name: 'by',
  description: 'count each flight or trip as an edge, or each route once',
  type: 'text',
  choices: WEIGHTS,
  default: 'flights',
};

export function weightedGraph(network: Network, parameters: Parameters): Digraph {
  return graphOf(network, chosen(parameters.by, WEIGHTS) === 'routes' ? 'routes' : 'flights');
}
