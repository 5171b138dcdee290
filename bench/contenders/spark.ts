// PySpark with GraphFrames, and the same eight questions put to flightgraph.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { ParameterValues } from '../../analysis/running/analysis.ts';
import { prepareAnalysis } from '../../analysis/running/prepare.ts';
import { type Download, fetched } from '../../infra/local/downloads.ts';
import { mavenDownload } from '../../infra/local/maven.ts';
import { runTool } from '../../infra/local/tools.ts';
import { builtFile } from '../../infra/package.ts';
import { allRows } from '../../model/query/table.ts';
import { openPeriod } from '../../stores/period-data.ts';
import type { Stores } from '../../stores/stores.ts';
import { type Figures, timed } from '../measure.ts';
import type { Site } from '../site.ts';

/** A figure for each airport or route, by analysis. */
export type Answers = Record<string, Record<string, number>>;

const PACKAGES = ['pyspark==3.5.7', 'graphframes-py==0.11.0', 'numpy', 'typing_extensions'];

const PYSPARK: Download = {
  folder: 'pyspark-3.5.7',
  title: 'PySpark',
  tool: 'pip',
  megabytes: 450,
  fetch: (pip, target, cwd) =>
    runTool(pip, ['install', '--target', target, ...PACKAGES], { purpose: 'fetch PySpark', cwd }),
};

const GRAPHFRAMES = mavenDownload({ folder: 'graphframes-0.11.0', title: 'GraphFrames', megabytes: 10 }, [
  'io.graphframes:graphframes-spark3_2.12:0.11.0',
]);

/** By the names in spark.py: our analysis, its flags, and the column to compare. */
const QUESTIONS: Record<string, [analysis: string, given: ParameterValues, column?: string]> = {
  degree: ['degree', {}, 'total'],
  pagerank: ['pagerank', {}, 'pagerank'],
  'pagerank to a tolerance': ['pagerank', { by: 'routes', tolerance: 0.001 }, 'pagerank'],
  triangles: ['triangles', {}, 'triangles'],
  components: ['components', {}, 'size'],
  'strong components': ['components', { strong: true }, 'size'],
  hops: ['hops', { to: 'ATL' }, 'hops'],
  'one-way routes': ['motif', { pattern: '(a)-[]->(b); !(b)-[]->(a)' }],
};

/** Our answers from a loaded dataset, including the read of its routes from Neo4j. */
export async function ourAnswers(stores: Stores, dataset: string): Promise<Answers> {
  const data = await openPeriod(stores, { dataset, period: undefined, carrier: null });
  const answers: Answers = {};
  for (const [name, [analysis, given, column]] of Object.entries(QUESTIONS)) {
    const rows = await allRows(await prepareAnalysis(analysis, given)(data));
    answers[name] = Object.fromEntries(
      rows.map((row) => (column ? [String(row.code), Number(row[column])] : [`${String(row.a)}>${String(row.b)}`, 1])),
    );
  }
  await data.close();
  return answers;
}

/** Installs Spark, and gives the function that times one whole process and checks its answers against ours to 1e-9. */
export async function prepareSpark(site: Site, file: string): Promise<(ours: Answers) => Promise<Figures>> {
  const packages = await fetched(site.settings.downloads, PYSPARK, console.error);
  const jars = await fetched(site.settings.downloads, GRAPHFRAMES, console.error);
  const scratch = join(site.folder, 'spark');
  const env = { PYTHONPATH: packages, SPARK_HOME: join(packages, 'pyspark'), SPARK_LOCAL_IP: '127.0.0.1' };
  return async (ours) => {
    const args = [builtFile('../bench/contenders/spark.py'), file, jars, scratch];
    const { seconds: whole, stdout } = await timed('python3', args, env, site.folder);
    await rm(scratch, { recursive: true, force: true });
    const { seconds, answers } = JSON.parse(stdout) as { seconds: Figures; answers: Answers };
    for (const name of Object.keys(QUESTIONS)) {
      for (const key of Object.keys({ ...answers[name], ...ours[name] })) {
        const [theirs, mine] = [answers[name]?.[key] ?? NaN, ours[name]?.[key] ?? NaN];
        if (!(Math.abs(theirs - mine) <= 1e-9))
          throw new Error(`${name} of ${key}: Spark has ${theirs}, we have ${mine}.`);
      }
    }
    return { '': whole, 'eight analyses': Object.values(seconds).reduce((sum, each) => sum + each, 0), ...seconds };
  };
}
