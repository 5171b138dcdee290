import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { localFiles } from '../../client/local-files.ts';

it.each([
  [['year=2019/raw/month=1/a.csv'], ['year=2019/month=1/a.csv']],
  [
    ['2019/01/a.csv', '2019-02/a.csv'],
    ['2019-02/a.csv', '2019/01/a.csv'],
  ],
  [
    ['2019-01/a.csv', '2019-01/b.csv'],
    ['a.csv', 'b.csv'],
  ],
])('keeps of %j the folders that say something of the rows', async (paths, names) => {
  const root = mkdtempSync(join(tmpdir(), 'flightgraph-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const path of paths.map((each) => join(root, each))) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, '');
  }
  expect((await localFiles([root])).map(({ name }) => name)).toEqual(names);
});
