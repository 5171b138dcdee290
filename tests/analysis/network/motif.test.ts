import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FLIGHT_COLUMNS } from '../../../model/flights/columns.ts';
import { closePeriods, periodOfFlights } from '../../stores/scans/parquet.ts';
import { codesOf, forAll, inAnyOrder, someFlights, someRoutes } from '../arbitrary.ts';
import { answer, ask, periodOfRoutes } from '../period.ts';

const vertexName = fc.constantFrom('a', 'b', 'c', 'a', 'b', '');
const otherTerm = fc
  .record({ from: vertexName, to: vertexName, form: fc.constantFrom('named', 'anonymous', 'negated', 'alone') })
  .filter(({ from, to, form }) => form === 'named' || from !== '' || (to !== '' && form !== 'alone'));
const someTerms = fc
  .array(otherTerm, { maxLength: 2 })
  .map((others) =>
    [{ from: 'a', to: 'b', form: 'named' }, ...others].map((term, index) => ({ ...term, edge: `e${index}` })),
  );

const textOf = (terms) =>
  terms
    .map(({ from, to, form, edge }) =>
      form === 'alone'
        ? `(${from})`
        : `${form === 'negated' ? '!' : ''}(${from})-[${form === 'named' ? edge : ''}]->(${to})`,
    )
    .join('; ');

/** Tries every airport for every name, and every edge for every term. */
function bruteForce(edges, terms, distinct) {
  const names = [...new Set(terms.flatMap(({ from, to, form }) => (form === 'alone' ? [from] : [from, to])))].filter(
    Boolean,
  );
  let matches = [{}];
  for (const name of names)
    matches = matches.flatMap((match) => codesOf(edges).map((code) => ({ ...match, [name]: code })));
  if (distinct) matches = matches.filter((match) => new Set(Object.values(match)).size === names.length);
  for (const { from, to, form, edge } of terms.filter((term) => term.form !== 'alone')) {
    matches = matches.flatMap((match) => {
      const fitting = edges.filter(
        ({ origin, destination }) => (!from || match[from] === origin) && (!to || match[to] === destination),
      );
      if (form === 'negated') return fitting.length === 0 ? [match] : [];
      return fitting.map((found) => (form === 'named' ? { ...match, [edge]: found } : match));
    });
  }
  return matches;
}

async function expectMatches(data, question, expected, labelOf) {
  const { rows, columns } = await answer(data, 'motif', question);
  const names = columns.filter((column) => !column.includes('.'));
  const cell = (value) => (typeof value === 'object' ? labelOf(value) : value);
  expect(inAnyOrder(rows.map((row) => names.map((name) => row[name])))).toEqual(
    inAnyOrder(expected.map((match) => names.map((name) => cell(match[name])))),
  );
  expect(await ask(data, 'motif', { ...question, count: true })).toEqual([{ count: expected.length }]);
  expect(await ask(data, 'motif', question, 3)).toEqual(rows.slice(0, 3));
}

const lastEdge = (terms) => terms.findLast(({ form }) => form === 'named').edge;

test('matches on routes are those of brute force', () =>
  forAll(300, [someRoutes(5, 10), someTerms, fc.boolean(), fc.nat(3)], async (routes, terms, distinct, choice) => {
    const last = lastEdge(terms);
    const [where, holds] = [
      [undefined, () => true],
      ['e0.distance > 200', ({ e0 }) => e0.distance > 200],
      ['a.id < b.id or e0.flights = 1', ({ a, b, e0 }) => a < b || e0.flights === 1],
      [`e0.distance <= ${last}.distance`, (match) => match.e0.distance <= match[last].distance],
    ][choice];
    const expected = bruteForce(routes, terms, distinct).filter(holds);
    await expectMatches(
      periodOfRoutes(routes),
      { pattern: textOf(terms), distinct, where },
      expected,
      (route) => `${route.origin}>${route.destination}`,
    );
  }));

test('matches on flights are those of brute force', () =>
  forAll(
    6,
    [someFlights(4, 12), fc.array(fc.tuple(someTerms, fc.boolean(), fc.nat(4)), { minLength: 4, maxLength: 4 })],
    async (flights, questions) => {
      const data = await periodOfFlights(flights, { columns: new Set(Object.keys(FLIGHT_COLUMNS)) });
      for (const [terms, distinct, choice] of questions) {
        const last = lastEdge(terms);
        const [where, holds] = [
          [undefined, () => true],
          [
            'not e0.arrivalDelay < 30 and a != b',
            ({ a, b, e0 }) => e0.arrivalDelay !== null && e0.arrivalDelay >= 30 && a !== b,
          ],
          [
            `${last}.carrier = 'UA' and e0.date > '2024-01-30'`,
            (match) => match[last].carrier === 'UA' && match.e0.date > '2024-01-30',
          ],
          [
            `e0.carrier = ${last}.carrier and e0.date <= ${last}.date`,
            (match) => match.e0.carrier === match[last].carrier && match.e0.date <= match[last].date,
          ],
          [
            'e0.hour < 12 or a.code < b.code or a.state is not null',
            ({ a, b, e0 }) => e0.scheduledDeparture < 1200 || a < b,
          ],
        ][choice];
        const labelOf = ({ carrier, flightNumber, date, scheduledDeparture, origin, destination }) =>
          `${carrier}${flightNumber} ${date} ${String(scheduledDeparture).padStart(4, '0').replace(/..$/, ':$&')} ${origin}>${destination}`;
        await expectMatches(
          data,
          { pattern: textOf(terms), on: 'flights', distinct, where },
          bruteForce(flights, terms, distinct).filter(holds),
          labelOf,
        );
      }
      closePeriods();
    },
  ));

describe('a pattern', () => {
  const cycle = periodOfRoutes(['A>B', 'B>C', 'C>A']);

  test('counts each rotation of a cycle, and may be chained or point backwards', async () => {
    const rows = await ask(cycle, 'motif', { pattern: '(a)-[]->(b); (b)-[]->(c); (c)-[]->(a)' });
    expect(rows.map((row) => Object.values(row).join(''))).toEqual(['ABC', 'BCA', 'CAB']);
    expect(await ask(cycle, 'motif', { pattern: '(a)-[]->(b)-[]->(c); (a)<-[]-(c);' })).toEqual(rows);
  });

  test('shows the columns of edges that --where tests, under any name that an object has', async () => {
    const question = { pattern: '(constructor)-[toString]->(valueOf)', where: "toString.src = 'a'" };
    expect(inAnyOrder((await ask(cycle, 'motif', question)).map(Object.values))).toEqual(['["A","A>B","B","A"]']);
  });
});
