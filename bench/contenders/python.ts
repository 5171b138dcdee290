// PySpark with GraphFrames, and NetworkX.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { type Download, fetched } from '../../infra/local/downloads.ts';
import { mavenDownload } from '../../infra/local/maven.ts';
import { runTool } from '../../infra/local/tools.ts';
import { builtFile } from '../../infra/package.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { type Figures, timed } from '../measure.ts';
import { type Answers, disagreements } from '../questions.ts';
import type { Site } from '../site.ts';

export const VERSIONS = { spark: '3.5.7', graphframes: '0.11.0', networkx: '3.6.1' };

function pipDownload(folder: string, title: string, megabytes: number, packages: string[]): Download {
  const fetch: Download['fetch'] = (pip, target, cwd) =>
    runTool(pip, ['install', '--no-compile', '--target', target, ...packages], { purpose: `fetch ${title}`, cwd });
  return { folder, title, tool: 'pip', megabytes, fetch };
}

const PYSPARK = pipDownload(`pyspark-${VERSIONS.spark}`, 'PySpark', 450, [
  `pyspark==${VERSIONS.spark}`,
  `graphframes-py==${VERSIONS.graphframes}`,
  'numpy',
  'typing_extensions',
]);

export const NETWORKX = pipDownload(`networkx-${VERSIONS.networkx}-scipy`, 'NetworkX', 200, [
  `networkx==${VERSIONS.networkx}`,
  'scipy',
]);

const GRAPHFRAMES = mavenDownload(
  { folder: `graphframes-${VERSIONS.graphframes}`, title: 'GraphFrames', megabytes: 10 },
  [`io.graphframes:graphframes-spark3_2.12:${VERSIONS.graphframes}`],
);

/** One whole process, which answers the eight questions or all that it knows. */
export async function runSpark(
  site: Site,
  file: string,
  questions: 'eight' | 'all',
): Promise<{ figures: Figures; answers: Answers }> {
  const packages = await fetched(site.settings.downloads, PYSPARK, console.error);
  const jars = await fetched(site.settings.downloads, GRAPHFRAMES, console.error);
  const scratch = join(site.folder, 'spark');
  const env = { PYTHONPATH: packages, SPARK_HOME: join(packages, 'pyspark'), SPARK_LOCAL_IP: '127.0.0.1' };
  const args = [builtFile('../bench/contenders/spark.py'), file, jars, scratch, questions];
  const { seconds: whole, stdout } = await timed('python3', args, env, site.folder);
  await rm(scratch, { recursive: true, force: true });
  const { seconds, answers } = JSON.parse(stdout) as { seconds: Figures; answers: Answers };
  return {
    figures: { '': whole, 'eight analyses': sumOf(Object.values(seconds), (each) => each), ...seconds },
    answers,
  };
}

/** Times Spark, and ends the benchmark unless it has our numbers. */
export async function timeSpark(site: Site, file: string, ours: Answers): Promise<Figures> {
  const { figures, answers } = await runSpark(site, file, 'eight');
  const [difference] = disagreements(answers, ours);
  if (difference !== undefined) throw new Error(`Spark disagrees on ${difference}`);
  return figures;
}

export async function runNetworkX(site: Site, file: string): Promise<Answers> {
  const env = { PYTHONPATH: await fetched(site.settings.downloads, NETWORKX, console.error) };
  const { stdout } = await timed('python3', [builtFile('../bench/contenders/networkx_answers.py'), file], env);
  return JSON.parse(stdout) as Answers;
}
