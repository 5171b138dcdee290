import * as fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { CacheFolder } from '../../../stores/disk/cache-folder.ts';
import { sha256Of } from '../../../stores/disk/hashing.ts';
import { notedHash } from '../../../stores/disk/noted-hashes.ts';
import { newFolder } from '../../support/leftovers.ts';

afterEach(() => vi.useRealTimers());

it('notes the hash of a settled file only, and sees a change that keeps size and time', async () => {
  const folder = newFolder();
  const [notes, keys] = [
    new CacheFolder(folder),
    () => fs.readdirSync(folder).filter((name) => !name.endsWith('.seal')),
  ];
  const path = join(newFolder(), 'file');
  const write = (text) => {
    fs.writeFileSync(path, text);
    fs.utimesSync(path, 1000, 1000);
    return fs.statSync(path).ctimeMs;
  };
  const changedAt = write('one');
  vi.setSystemTime(changedAt + 100);
  await notedHash(notes, path);
  expect(keys()).toEqual([]);

  vi.setSystemTime(changedAt + 60_000);
  const before = await notedHash(notes, path);
  expect([before.sha256, keys().length, await before.isUnchanged()]).toEqual([sha256Of('one'), 1, true]);
  while (write('two') === changedAt);
  expect([(await notedHash(notes, path)).sha256, await before.isUnchanged()]).toEqual([sha256Of('two'), false]);
});

it('hashes a large file while other work goes on', async () => {
  const [path, bytes, meanwhile] = [join(newFolder(), 'large'), Buffer.alloc(2 ** 26, 'flight'), vi.fn()];
  fs.writeFileSync(path, bytes);
  expect(await notedHash(new CacheFolder(newFolder()), path, meanwhile)).toMatchObject({
    sha256: sha256Of(bytes.toString()),
  });
  expect(meanwhile).toHaveBeenCalledOnce();
});
