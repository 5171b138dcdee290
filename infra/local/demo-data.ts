import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { FlightgraphError } from '../../model/errors.ts';
import { type Download, fetched } from './downloads.ts';
import type { Say, Terminal } from './terminal.ts';
import { runTool } from './tools.ts';

const FILE = 'flights-3m.parquet';
const SHA256 = 'dbeb920c90f59b6ccaff823dcc3d08f25a97fa1ce128d93f40be4e931f5900b0';

const download: Download = {
  folder: 'vega-datasets-3.3.1',
  title: 'the demo flights',
  tool: 'npm',
  megabytes: 18,
  async fetch(npm, target, work) {
    const options = { purpose: 'fetch the demo flights', cwd: work };
    await runTool(npm, ['pack', '--ignore-scripts', '--pack-destination=.', 'vega-datasets@3.3.1'], options);
    const path = join(target, FILE);
    await unpack(join(work, 'vega-datasets-3.3.1.tgz'), `package/data/${FILE}`, path);
    const bytes = await readFile(path).catch(() => '');
    if (createHash('sha256').update(bytes).digest('hex') !== SHA256) {
      throw new FlightgraphError(
        `${FILE} from the npm package vega-datasets is not the expected file. Check your npm mirror.`,
        'set-up',
      );
    }
  },
};

async function unpack(tarball: string, member: string, target: string): Promise<void> {
  const parser = (await import('tar-stream')).extract();
  parser.on('entry', ({ name }, content, next) => {
    if (name === member) pipeline(content, createWriteStream(target)).then(() => next(), next);
    else content.on('end', () => next()).resume();
  });
  await pipeline(createReadStream(tarball), createGunzip(), parser as unknown as NodeJS.WritableStream);
}

/** The path of BTS's flights of January to June 2001, as the Vega project publishes them. It takes only npm to fetch. */
export async function demoFile(downloads: string, say: Say, terminal?: Terminal): Promise<string> {
  return join(await fetched(downloads, download, say, terminal), FILE);
}
