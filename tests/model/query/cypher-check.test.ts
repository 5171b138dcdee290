import { expect, it } from 'vitest';
import { columnNotInGraph, faultOfStatement } from '../../../model/query/cypher-check.ts';

const load = (id, state, more) => ({
  id,
  state,
  month: '2024-01',
  kind: 'flights',
  routes: 9,
  routesOnly: false,
  ...more,
});
const [old, next] = [load('a', 'published'), load('b', 'loading')];
const routesOnly = load('c', 'published', { month: '2024-02', routesOnly: true });

it.each([
  ['MATCH ()-[f:FLIGHT]->() RETURN count(f)', true, true],
  ['match (a)<-[ :ROUTE | `FLIGHT` ]-(b) return count(*)', true, true],
  ['MATCH (a)-[r]->() RETURN count(r)', true, true],
  ['MATCH (a) RETURN COUNT { (a)--() }', true, true],
  ['MATCH ()-[r:!ROUTE]->() RETURN count(r)', true, true],
  ['MATCH ()-[f:FLIGHT]->() RETURN f.load, count(f) // d.loads', true, true],
  ['MATCH (d:Dataset) MATCH ()-[f:FLIGHT]->() WHERE f.load IN d.loads RETURN count(f)', false, true],
  ["MATCH (l:Load {state: 'published'}) MATCH ()-[f:FLIGHT {load: l.id}]->() RETURN count(f)", false, true],
  ['MATCH (l:Load {month: $month}) MATCH ()-[f:FLIGHT]->() WHERE f.load = l.id RETURN count(f)', true, false],
  ['MATCH p = (a)-[:ROUTE*..4]->(b) RETURN p', false, false],
  ["MATCH (a:Airport) RETURN '()-[:FLIGHT]->()', (a.latitude) - 1", false, false],
])('%s is refused during a load: %s, and beside a month of routes: %s', (statement, duringLoad, besideRoutes) => {
  const faultIn = (...loads) => faultOfStatement(statement, { month: '2024-01' }, loads);
  expect(faultIn(old)).toBeNull();
  expect(faultIn(old, next)).toEqual(duringLoad ? expect.stringContaining('2024-01 is being loaded') : null);
  expect(faultIn(old, routesOnly)).toEqual(besideRoutes ? expect.stringContaining('would miss 2024-02') : null);
});

it('notices a load that began and ended while the statement ran', () => {
  expect(
    faultOfStatement('MATCH ()-[f:FLIGHT]->() RETURN count(f)', {}, [load('b', 'published')], [old]),
  ).not.toBeNull();
});

it('guards the routes of a month that has too many to change at once', () => {
  const large = load('b', 'loading', { routesOnly: true, routeBatches: [0] });
  expect(faultOfStatement('MATCH ()-[r:ROUTE]->() RETURN count(r)', {}, [old, large])).not.toBeNull();
});

it.each([
  ['MATCH ()-[f:FLIGHT]->() RETURN sum(f.weatherDelay)', 'no weatherDelay'],
  ['MATCH ()-[:FLIGHT {cancellationCode: $code}]->() RETURN count(*)', 'no cancellationCode'],
  ['MATCH ()-[t:TRIP]->() RETURN t.`origin`', 'in the table trips'],
  ["MATCH (a)-[f:FLIGHT]->(), ()-[r:ROUTE]->() RETURN f.arrivalDelay, r.seats, 'f.taxiOut'", null],
])('finds a column that the graph lacks in %s', (statement, words) => {
  expect(columnNotInGraph(statement)).toEqual(words && expect.stringContaining(words));
});
