import { mkdir, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { quantize } from 'topojson-client';
import { filter, filterWeight, presimplify, quantile, simplify } from 'topojson-simplify';
import type { WorldAtlas } from './page/chart.ts';

const ROOT = dirname(createRequire(import.meta.url).resolve('#root/package.json'));
const REPORT = { script: 'report/browser/main.ts', styles: 'report/styles/page.css', folder: 'dist/report' };

/** Plot and d3 are published with these inside them, where the bundler cannot see them. */
const INLINED = ['binary-search-bounds', 'internmap', 'interval-tree-1d', 'isoformat'];

/** Writes what every page embeds: page.js with the map of the US, page.css with the fonts, and the notices. */
export async function bundleAssets({ script, styles, folder } = REPORT): Promise<void> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [
      { in: script, out: 'page' },
      { in: styles, out: 'page' },
    ],
    outdir: folder,
    bundle: true,
    minify: true,
    target: ['chrome111', 'firefox115', 'safari16.4'],
    loader: { '.woff2': 'dataurl' },
    legalComments: 'none',
    metafile: true,
    write: false,
  });
  await mkdir(join(ROOT, folder), { recursive: true });
  for (const { path, text } of outputFiles) await replaceFile(path, text);
  await replaceFile(
    join(ROOT, folder, 'licences.txt'),
    await noticesOf([
      ...Object.keys(metafile.inputs),
      ...[...INLINED, ATLAS_FILE].map((name) => `node_modules/${name}`),
    ]),
  );
}

/** Writes world.json, which only the pages with a map of the world embed. */
export async function bundleAtlas(): Promise<void> {
  await replaceFile(join(ROOT, REPORT.folder, 'world.json'), JSON.stringify(await simplifiedAtlas()));
}

/** A worker that is rendering meanwhile sees the old file or the new one. */
async function replaceFile(path: string, text: string): Promise<void> {
  const draft = `${path}.${process.pid}`;
  await writeFile(draft, text);
  await rename(draft, path);
}

/** The licence of each package that these files belong to: its text, or for the few that ship none, its name. */
export async function noticesOf(files: string[]): Promise<string> {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [...folders].sort().map(async (folder) => {
    const licence = (await readdir(join(ROOT, folder))).find((name) => /^licen[cs]e/i.test(name));
    const file = await readFile(join(ROOT, folder, licence ?? 'package.json'), 'utf8');
    const text = licence ? file : (JSON.parse(file) as { license?: string }).license;
    if (!text) throw new Error(`${folder} names no licence to go with its code.`);
    return `${folder.replace(/^.*node_modules\//, '')}\n\n${text.trim()}\n`;
  });
  return (await Promise.all(notices)).join('\n\n');
}

// The outlines of the world's countries, from Natural Earth, cut down to what a page can show.

const ATLAS_FILE = 'world-atlas/countries-50m.json';

const SHARE_OF_POINTS = 0.25;
/** Steps of about 4 km. */
const GRID = 1e4;
/** In square degrees. Guam and Malta are larger. */
const SMALLEST_ISLAND = 0.015;

async function simplifiedAtlas(): Promise<WorldAtlas> {
  const whole = JSON.parse(await readFile(createRequire(import.meta.url).resolve(ATLAS_FILE), 'utf8')) as WorldAtlas;
  const geometries = whole.objects.countries.geometries.map((country) => ({
    ...country,
    id: undefined,
    properties: undefined,
  }));
  const weighed = presimplify({ ...whole, objects: { countries: { type: 'GeometryCollection', geometries } } });
  const simple = simplify(weighed, quantile(weighed, SHARE_OF_POINTS));
  return quantize(filter(simple, filterWeight(simple, SMALLEST_ISLAND)), GRID) as WorldAtlas;
}
