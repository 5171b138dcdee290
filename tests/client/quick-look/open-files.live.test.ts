import { expect, it } from 'vitest';
import { analysesOf } from '../../../analysis/catalog.ts';
import { archiveEntries } from '../../../analysis/running/archive.ts';
import { MONTH_CSV, REFERENCE_LISTS, writeInto } from '../../release/made-up-files.js';
import { ANALYSES } from '../../release/pin/questions.js';
import { newDataset, newFolder } from '../../support/live.ts';

/** Beside what the archive and the pinned store ask. */
const moreQuestions = (from, to) => [
  ['paths', { from, to, shortest: 3 }],
  ['trend', { of: 'pagerank' }],
  ...(from === 'SFO'
    ? [
        ['chronic-delays', {}],
        ['year-on-year', {}],
      ]
    : []),
];

it.each([
  ['flights', 'SFO', 'BTV'],
  ['trips', '101', '104'],
])('every analysis of %s gives the same rows from the files as after ingest', async (kind, from, to) => {
  const [client, folder] = [newDataset(), newFolder()];
  const file = ['2024-01', '2024-02', '2024-03'].map((month, seed) =>
    writeInto(folder, `${month}.csv`, MONTH_CSV[kind]({ month, count: 140, seed, rejects: 1 })),
  );
  const reference = Object.entries(REFERENCE_LISTS[kind]).map(([name, text]) => writeInto(folder, name, text));
  // The made-up flights lack this field.
  const set = kind === 'flights' ? { taxiOut: 12 } : {};
  await client.reference(reference);
  expect(await client.ingest(file, { routesOnly: true, set })).toMatchObject({ ok: true });

  const questions = [
    ...archiveEntries(kind)
      .filter(({ given }) => given.by !== 'passengers')
      .map(({ analysis, given }) => [analysis.name, { ...given, period: '2024-02' }]),
    ...ANALYSES[kind].map(({ args }) => args),
    ...moreQuestions(from, to),
  ];
  for (const [name, options] of questions) {
    const [loaded, read] = await Promise.all([
      client.query(name, options),
      client.query(name, { ...options, file, reference, set }),
    ]);
    expect(JSON.stringify(read), `${name} ${JSON.stringify(options)}`).toBe(JSON.stringify(loaded));
  }
  expect(new Set(questions.map(([name]) => name))).toEqual(new Set(analysesOf(kind).map(({ name }) => name)));
});
