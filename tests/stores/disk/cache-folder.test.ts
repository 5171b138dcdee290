import { mkdirSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CacheFolder } from '../../../stores/disk/cache-folder.ts';
import { SEAL, seal } from '../../../stores/disk/seals.ts';
import { newFolder } from '../../support/leftovers.ts';

/** Entries of ten bytes, each last used so many days ago. The one named `year` is a folder. */
async function folderWith(daysUnused) {
  const folder = newFolder();
  for (const [name, days] of Object.entries(daysUnused)) {
    const used = new Date(Date.now() - days * 86_400_000);
    if (name === 'year') mkdirSync(join(folder, name));
    writeFileSync(join(folder, name, name === 'year' ? 'rows' : ''), '0123456789');
    if (name !== 'year') await seal(join(folder, name));
    for (const each of name === 'year' ? [name] : [name, name + SEAL]) utimesSync(join(folder, each), used, used);
  }
  return folder;
}

test.each([
  [{ bytes: 40 }, ['fresh', 'month', 'new', 'reused', 'year']],
  [{ bytes: 30 }, ['fresh', 'month', 'new', 'reused']],
  [{ entries: 4 }, ['fresh', 'month', 'new', 'reused']],
  [{ bytes: 0, entries: 0 }, ['fresh', 'new', 'reused']],
])('with room for %j, the entries unused for longest go, and none that was used this week', async (room, left) => {
  const folder = await folderWith({ reused: 999, year: 365, month: 30, fresh: 6 });
  const cache = new CacheFolder(folder, { bytes: Infinity, entries: Infinity, keptForDays: 7, ...room });
  await cache.find('reused');
  await cache.add('new', (path) => writeFile(path, ''));
  expect(readdirSync(folder).sort()).toEqual(left.flatMap((name) => (name === 'year' ? name : [name, name + SEAL])));
});

test('a file whose writing fails leaves nothing behind', async () => {
  const folder = await folderWith({});
  const half = (path) => writeFile(path, 'half').then(() => Promise.reject(new Error('cut off')));
  await expect(new CacheFolder(folder).add('file', half)).rejects.toThrow('cut off');
  expect(readdirSync(folder)).toEqual([]);
});

test('a folder that another process has moved in first stays', async () => {
  const cache = new CacheFolder(await folderWith({ year: 0 }));
  expect(readdirSync(await cache.moveIn('year', await folderWith({ other: 0 })))).toEqual(['rows']);
});

test('a file is not found once its bytes are others, though its size and time are the same', async () => {
  const cache = new CacheFolder(newFolder());
  const path = await cache.add('file', (partial) => writeFile(partial, 'right'));
  const write = (text) => {
    const { ctimeMs, mtime } = statSync(path);
    do writeFileSync(path, text);
    while (statSync(path).ctimeMs === ctimeMs);
    utimesSync(path, mtime, mtime);
  };
  write('right');
  expect(await cache.find('file')).toBe(path);
  write('wrong');
  expect(await cache.find('file')).toBeNull();
});
