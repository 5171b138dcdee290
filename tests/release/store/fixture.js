// The files of a pinned store. store-VERSION/ holds the bucket, the graph and, for each dataset, what the release answered.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const KINDS = ['flights', 'trips'];

// Every archived report embeds the same script and fonts. Brotli's window spans them all, and gzip's does not.
const pack = (value) => brotliCompressSync(JSON.stringify(value), { params: { [constants.BROTLI_PARAM_LGWIN]: 24 } });

export const fixtureFolder = (version) => join(ROOT, `store-${version}`);

export function writeFixture(version, datasets) {
  const folder = fixtureFolder(version);
  const byKind = (part) => Object.fromEntries(datasets.map((each) => [each.record.kind, each[part]]));
  mkdirSync(folder);
  writeFileSync(join(folder, 'bucket.json.br'), pack(byKind('objects')));
  writeFileSync(join(folder, 'graph.json.br'), pack(byKind('graph')));
  for (const { record } of datasets) {
    // Each flat object, such as a row, takes one line.
    const text = JSON.stringify(record, null, 1).replace(/\{\n[^{}]*\n *\}/g, (flat) => flat.replace(/\n */g, ' '));
    writeFileSync(join(folder, `${record.kind}.json`), `${text}\n`);
  }
}

/** Every dataset of every pinned store, as `{ version, dataset, kind, months, answers }`. */
export function readRecords() {
  const folders = readdirSync(ROOT).filter((name) => name.startsWith('store-'));
  return folders.flatMap((name) => KINDS.map((kind) => JSON.parse(readFileSync(join(ROOT, name, `${kind}.json`)))));
}

/** The objects and the graph of one of those datasets. */
export function readContents({ version, kind }) {
  const unpack = (name) => JSON.parse(brotliDecompressSync(readFileSync(join(fixtureFolder(version), name))))[kind];
  return { objects: unpack('bucket.json.br'), graph: unpack('graph.json.br') };
}
