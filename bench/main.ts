// `npm run bench`. It prints a Markdown table on standard output, and each measurement on standard error as it is made.
import { cpus, totalmem } from 'node:os';
import { Argument, Command } from 'commander';
import { explorer } from './explorer.ts';
import { fixedCosts } from './fixed-costs.ts';
import { recordKnownAnswers } from './known-answers.ts';
import { Results } from './measure.ts';
import { quickLook } from './quick-look.ts';
import { largeFiles, twelveMonths } from './scale.ts';
import { sideBySide } from './side-by-side.ts';
import { Site } from './site.ts';
import { tenYears } from './ten-years.ts';
import { workers } from './workers.ts';

const PARTS = {
  month: sideBySide,
  'quick-look': quickLook,
  'known-answers': recordKnownAnswers,
  'large-files': largeFiles,
  'twelve-months': twelveMonths,
  'ten-years': tenYears,
  'fixed-costs': fixedCosts,
  explorer,
  workers,
};

const command = new Command('npm run bench --')
  .addArgument(new Argument('[parts...]').choices(Object.keys(PARTS)).default(['month']))
  .option('--runs <n>', 'how often the shorter measurements are repeated', Number, 3)
  .option('--spark', 'add PySpark with GraphFrames, a download of 450 MB', false)
  .option(
    '--one-in <n>',
    'for a trial of "explorer", "ten-years" or "workers": keep one flight in this many',
    Number,
    1,
  )
  .option('--against <file>', 'for "fixed-costs": the built command of another release')
  .parse();
const {
  runs: repeats,
  spark,
  oneIn,
  against,
} = command.opts<{ runs: number; spark: boolean; oneIn: number; against?: string }>();
const [parts] = command.processedArgs as [(keyof typeof PARTS)[]];

const [site, results] = [await Site.create(), new Results()];
process.once('SIGINT', () => void site.close().finally(() => process.exit(130)));
try {
  for (const part of parts) await PARTS[part](site, results, { repeats, withSpark: spark, oneIn, against });
} finally {
  const machine = `${cpus().length} × ${cpus()[0]?.model ?? 'CPU'}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`;
  console.log(`${machine}\n\n${results.markdown()}`);
  await site.close();
}
