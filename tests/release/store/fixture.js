// The files of a pinned store. format-N/ holds the bucket, the graph and, for each dataset, what the release answered.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

// Every archived report embeds the same script and fonts. Brotli's window spans them all, and gzip's does not.
const pack = (value) => brotliCompressSync(JSON.stringify(value), { params: { [constants.BROTLI_PARAM_LGWIN]: 24 } });
const unpack = (path) => JSON.parse(brotliDecompressSync(readFileSync(path)));

export const fixtureFolder = (format) => join(ROOT, `format-${format}`);

export function writeFixture(format, datasets) {
  const folder = fixtureFolder(format);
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

/** Every dataset of every pinned format. */
export function readFixtures() {
  const folders = readdirSync(ROOT).filter((name) => /^format-\d+$/.test(name));
  return folders.flatMap((name) => {
    const [objects, graphs] = ['bucket', 'graph'].map((part) => unpack(join(ROOT, name, `${part}.json.br`)));
    return Object.keys(objects).map((kind) => ({
      ...JSON.parse(readFileSync(join(ROOT, name, `${kind}.json`), 'utf8')),
      objects: objects[kind],
      graph: graphs[kind],
    }));
  });
}
