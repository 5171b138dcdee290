// Puts a dataset that a release stored into the tests' services. Temporal's history is not restored, as a backup lacks it too.
import { join } from 'node:path';
import { lock } from 'proper-lockfile';
import { afterAll, beforeAll, expect, inject } from 'vitest';
import { closing, localEnv, newDataset, ownEnv } from '../../support/live.ts';
import { ask, asRecorded } from './answers.js';
import { openBucket } from './bucket.js';
import { readContents, readRecords } from './fixture.js';
import { openGraph } from './graph.js';

/** Each dataset of each pinned store. `months` says what each month is there for, as ../pin/fill-dataset.js made it. */
export const PINNED = readRecords();

const TURN_MS = 1_800_000;

/**
 * Call it inside `describe.each(PINNED)`, and call `restore()` before each test that needs the store as it was.
 * A dataset must keep the name that it was made under, since its keys and their hashes have the name in them. So two
 * test files that use the same dataset take turns.
 */
export function usePinned(record) {
  const { dataset, answers } = record;
  const { objects, graph } = readContents(record);
  const [client, bucket, neo4j] = [
    newDataset(localEnv, dataset),
    closing(openBucket(ownEnv)),
    closing(openGraph(ownEnv)),
  ];

  let endTurn;
  beforeAll(async () => {
    const retries = { retries: TURN_MS / 1000, factor: 1, minTimeout: 1000 };
    endTurn = await lock(join(inject('services').root, dataset), { realpath: false, stale: TURN_MS, retries });
  }, TURN_MS);
  afterAll(() => endTurn?.());

  const recorded = (method) => answers.find((answer) => answer.method === method).rows;
  return {
    ...{ client, bucket, neo4j, objects, graph, recorded },
    restore: () => Promise.all([bucket.restore(dataset, objects), neo4j.restore(dataset, graph)]),
    /** The flights or trips that the release counted in a month. */
    sizeOf: (month) => recorded('status').find((row) => row.month === month).flights,
    /** The bytes of a delivered file, by a part of its name. */
    rawFile(name) {
      const { body, encoding } = objects.find(({ key }) => key.includes('/raw/') && key.includes(name));
      return Buffer.from(body, encoding);
    },
    /** Asks the recorded questions again, or those that `isChosen` picks, and expects the release's answers. */
    async expectAnswers(isChosen = () => true, asked = client) {
      const chosen = answers.filter(isChosen);
      expect(chosen).not.toEqual([]);
      for (const answer of chosen) {
        const question = `${answer.method} ${JSON.stringify(answer.args)}`;
        const inTodaysWords = (rows) =>
          rows.map((row) =>
            answer.method === 'status' ? withTodaysState(row, record) : withoutRedefined(row, answer),
          );
        expect
          .soft(inTodaysWords(asRecorded(await ask(asked, answer), answer)), question)
          .toEqual(inTodaysWords(answer.rows));
      }
    },
  };
}

/**
 * Up to 0.2.0, a removed month was `available` with the stage `removed`, a month of strays was `held`, and only
 * pieces could be partial.
 */
function withTodaysState(given, { months }) {
  const row = given.month === months.pieces ? given : { ...given, partialThrough: null, missingDays: null };
  if (row.stage === 'removed') return { ...row, state: 'removed', stage: null };
  return row.month === months.strays ? { ...row, state: 'strays' } : row;
}

/**
 * Up to 0.2.0 these did not follow BTS's definitions. The cancelled share differs only in the period that has totals,
 * which do not say what was cancelled. tests/upgrade/ checks the new figures of stored months.
 */
function withoutRedefined(row, { args: [analysis, options] = [] }) {
  const redefined = [
    'onTimeShare',
    'loadFactor',
    ...(options?.period === '2023-01..2024-12' ? ['cancelledShare'] : []),
  ];
  // A carrier that no imported list names now has BTS's name.
  const isOfCarrier = [analysis, options?.of].includes('carriers') || options?.by === 'carrier';
  if (isOfCarrier && (row.carrier ?? row.key) !== 'ZZ') redefined.push('name');
  return Object.fromEntries(Object.entries(row).filter(([name]) => !redefined.includes(name)));
}
