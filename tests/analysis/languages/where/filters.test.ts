import { expect, test } from 'vitest';
import { prepareAnalysis } from '../../../../analysis/running/prepare.ts';
import { answer, ask } from '../../period.ts';
import { openPeriod, numbersOf, flights } from './awkward-flights.ts';

const data = await openPeriod();

test('derived columns can be tested', async () => {
  const where = "originState = 'CA' and weekday = 'Wednesday' and hour >= 6 and month = '2024-01' and delay > 0";
  const expected = flights.filter(
    (flight) =>
      flight.origin === 'AAA' &&
      flight.date === '2024-01-31' &&
      flight.scheduledDeparture >= 600 &&
      flight.arrivalDelay > 0,
  );
  expect(expected.length).toBeGreaterThan(0);
  expect(numbersOf(await ask(data, 'flights', { where }))).toEqual(numbersOf(expected));
});

test("on routes, a flight's own column chooses flights before they are counted", async () => {
  const count = flights.filter(
    (flight) => flight.carrier === 'UA' && flight.origin === 'AAA' && flight.destination === 'BBB',
  ).length;
  expect(
    await ask(data, 'routes', { where: `carrier = 'UA' and origin = 'aaa' and dst = 'BBB' and flights = ${count}` }),
  ).toMatchObject([{ flights: count }]);
  expect(() => prepareAnalysis('routes', { where: "carrier = 'UA' or flights > 1" })).toThrow(/mixes flights/);
});

test.each(['routes', 'delays'])('%s says when nothing meets the condition', async (name) => {
  expect(await answer(data, name, { where: 'arrivalDelay > 999' })).toMatchObject({
    rows: [],
    notes: ['Nothing in the period meets --where.'],
  });
});
