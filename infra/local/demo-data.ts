import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { FlightgraphError } from '../../model/errors.ts';
import { type Download, fetched, type Say } from './downloads.ts';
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
    await runTool(npm, ['pack', '--ignore-scripts', '--pack-destination', work, 'vega-datasets@3.3.1'], options);
    await runTool(
      ['tar'],
      ['-xzf', 'vega-datasets-3.3.1.tgz', '-C', target, '--strip-components=2', `package/data/${FILE}`],
      options,
    );
    if (
      createHash('sha256')
        .update(await readFile(join(target, FILE)))
        .digest('hex') !== SHA256
    ) {
      throw new FlightgraphError(
        `${FILE} from the npm package vega-datasets is not the expected file. Check your npm mirror.`,
      );
    }
  },
};

/** The path of BTS's flights of January to June 2001, as the Vega project publishes them. */
export async function demoFile(downloads: string, say: Say): Promise<string> {
  return join(await fetched(downloads, download, say), FILE);
}
