import { mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { CacheFolder } from '../../../stores/disk/cache-folder.ts';

/** A folder of files of ten bytes, each last used so many days ago. */
function folderWith(daysUnused) {
  const folder = mkdtempSync(join(tmpdir(), 'cache-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, days] of Object.entries(daysUnused)) {
    const used = new Date(Date.now() - days * 86_400_000);
    writeFileSync(join(folder, name), '0123456789');
    utimesSync(join(folder, name), used, used);
  }
  return folder;
}

test.each([
  [40, ['fresh', 'month', 'new', 'reused', 'year']],
  [30, ['fresh', 'month', 'new', 'reused']],
  [0, ['fresh', 'new', 'reused']],
])('with room for %i bytes, the files unused for longest go, and none that was used this week', async (bytes, left) => {
  const folder = folderWith({ reused: 999, year: 365, month: 30, fresh: 6 });
  const cache = new CacheFolder(folder, bytes);
  await cache.find('reused');
  await cache.add('new', (path) => writeFile(path, ''));
  expect(readdirSync(folder).sort()).toEqual(left);
});

test('a file whose writing fails leaves nothing behind', async () => {
  const folder = folderWith({});
  const half = (path) => writeFile(path, 'half').then(() => Promise.reject(new Error('cut off')));
  await expect(new CacheFolder(folder).add('file', half)).rejects.toThrow('cut off');
  expect(readdirSync(folder)).toEqual([]);
});
