import { readFile, writeFile } from 'node:fs/promises';
import { deserialize, serialize } from 'node:v8';
import type { CacheFolder } from './cache-folder.ts';
import { sha256Of } from './hashing.ts';

/** Raise it when a kept value changes its shape, and the statements in its key do not. */
const SHAPE = 1;

/**
 * What has been worked out of single months, in forms that add up to a longer period. A key holds the statements that
 * made a summary, which name a file or a load that never changes. So a summary is never out of date.
 */
export class Summaries {
  constructor(private readonly folder: CacheFolder) {}

  /** The path of a summary that is a Parquet file. */
  async table(key: unknown, write: (path: string) => Promise<unknown>): Promise<string> {
    const name = nameOf(key, 'parquet');
    return (await this.folder.find(name)) ?? this.folder.add(name, write);
  }

  async find<Value>(key: unknown): Promise<Value | null> {
    const path = await this.folder.find(valueNameOf(key));
    return path === null ? null : (deserialize(await readFile(path)) as Value);
  }

  async keep<Value>(key: unknown, value: Value): Promise<Value> {
    await this.folder.add(valueNameOf(key), (path) => writeFile(path, serialize(value)));
    return value;
  }
}

function nameOf(key: unknown, extension: string): string {
  return `summary-${sha256Of(JSON.stringify([SHAPE, key])).slice(0, 32)}.${extension}`;
}

/** An older Node cannot read what a newer one has serialised. */
function valueNameOf(key: unknown): string {
  return nameOf(key, `node${parseInt(process.versions.node)}`);
}
