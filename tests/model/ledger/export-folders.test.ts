import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { localFiles } from '../../../client/local-files.ts';
import { newFolder } from '../../support/leftovers.ts';

async function namesIn(files, below = '') {
  const folder = newFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return (await localFiles([join(folder, below)])).map(({ path }) => basename(path));
}

const part = (id, attempt = 1) => `part-00000-tid-${id}-abc-${attempt}-c000.csv`;
const commit = (added, removed = []) => JSON.stringify({ added, removed });

it.each([
  ['has only started', { _started_2: '', [part(2)]: '' }, [part(1)]],
  ['is still writing its marker', { _started_2: '', _committed_2: '{"added":["', [part(2)]: '' }, [part(1)]],
  ['has appended', { _committed_2: commit([part(2)]), [part(2)]: '' }, [part(1), part(2)]],
  ['has overwritten', { _committed_2: commit([part(2)], [part(1)]), [part(2)]: '' }, [part(2)]],
  ['ran a task twice', { _committed_2: commit([part(2)]), [part(2)]: '', [part(2, 2)]: '' }, [part(1), part(2)]],
  ['has lost its markers to a vacuum', { [part(2)]: '' }, [part(1), part(2)]],
])('takes the committed parts where a second job of Databricks %s', async (_, files, taken) => {
  expect(await namesIn({ _started_1: '', _committed_1: commit([part(1)]), [part(1)]: '', ...files })).toEqual(taken);
});

it.each([
  ['a Delta', '_delta_log/00000000000000000000.json', 'y=1/a.parquet'],
  ['an Iceberg', 'metadata/00001-abc.metadata.json', 'data/y=1/a.parquet'],
  ['a Hudi', '.hoodie/hoodie.properties', 'y=1/a.parquet'],
])('refuses %s table, from above and from within', async (name, log, data) => {
  for (const below of ['', 't', `t/${dirname(data)}`])
    await expect(namesIn({ [`t/${log}`]: '', [`t/${data}`]: '' }, below)).rejects.toThrow(`/t/: it is ${name} table`);
});

it('takes a folder that is only named metadata', async () => {
  expect(await namesIn({ 'metadata/a.csv': '', 'data/b.csv': '' })).toEqual(['b.csv', 'a.csv']);
});
