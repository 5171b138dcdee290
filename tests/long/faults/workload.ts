// What users do to one dataset, one step after another, with the totals that Neo4j must have after each.
import { setTimeout as sleep } from 'node:timers/promises';
import { MONTH_CSV } from '../../release/made-up-files.js';
import { flightFile, textFile } from '../../support/flight-files.ts';

const MONTHS = ['2024-01', '2024-02', '2024-03'];

/** Each makes a month's file, with its edges and the sum of one of their properties. */
const KINDS = {
  flights: {
    match: '(:Airport {dataset: $dataset})-[e:FLIGHT]->()',
    value: 'e.arrivalDelay',
    file(month, count, seed) {
      const { text, totals } = flightFile({ month, count, seed });
      return { text, edges: count, sum: totals.arrivalDelay };
    },
  },
  trips: {
    match: '(:Station {dataset: $dataset})-[e:TRIP]->()',
    value: 'toInteger(e.bike)',
    file(month, count, seed) {
      const text = MONTH_CSV.trips({ month, count, seed });
      const whole = text
        .trim()
        .split('\n')
        .slice(1)
        .filter((line) => !line.endsWith(','));
      return { text, edges: whole.length, sum: whole.reduce((sum, line) => sum + Number(line.split(',')[2]), 0) };
    },
  },
};

export function newWorkload(client, kind, bucket, random) {
  const { match, value, file } = KINDS[kind];
  const loaded = new Map();
  let files = 0;
  // One file in ten takes three batches.
  const newFile = (month) => file(month, random(10) === 0 ? 21_000 : 200 + random(200), 1 + random(100_000));

  // A small file after a large one would be held, hence `force`.
  async function ingest(month) {
    const [made, routesOnly] = [newFile(month), random(6) === 0];
    loaded.set(month, { ...made, routesOnly });
    return client.ingest(textFile(`file-${++files}.csv`, made.text), { force: true, routesOnly });
  }

  async function backfill(month) {
    const made = newFile(month);
    loaded.set(month, { ...made, routesOnly: false });
    // An object counts as delivered in the whole second in which it was written, which must be after the step before.
    await sleep(1000);
    await bucket.putText(`${client.dataset}/raw/drop/${month}.csv`, made.text);
    return client.backfill(month, month, { force: true, routesOnly: false });
  }

  function remove(month) {
    loaded.delete(month);
    return client.remove(month);
  }

  /** Does something to one month, or to two at once. Gives each step's name and result. */
  function step() {
    const first = random(MONTHS.length);
    const months = [MONTHS[first], ...(random(3) === 0 ? [MONTHS[(first + 1) % MONTHS.length]] : [])];
    return Promise.all(
      months.map(async (month, index) => {
        const choice = random(10);
        if (choice < 3 && index === 0) return ['backfill', await backfill(month)];
        if (choice >= 8 && loaded.has(month)) return ['removal', await remove(month)];
        return [loaded.has(month) ? 'correction' : 'ingest', await ingest(month)];
      }),
    );
  }

  async function totals() {
    const sumOf = (months, figure) => months.reduce((sum, month) => sum + month[figure], 0);
    const full = [...loaded.values()].filter(({ routesOnly }) => !routesOnly);
    const [actual] = await client.cypher(
      `
      CALL () { MATCH ${match} RETURN count(e) AS edges, sum(${value}) AS sum }
      CALL () { MATCH ${match.replace(/e:\w+/, 'r:ROUTE')} RETURN sum(r.flights) AS onRoutes }
      RETURN edges, sum, onRoutes`,
      {},
      { partial: true },
    );
    const expected = {
      edges: sumOf(full, 'edges'),
      sum: sumOf(full, 'sum'),
      onRoutes: sumOf([...loaded.values()], 'edges'),
    };
    return { actual, expected };
  }
  return { step, totals };
}
