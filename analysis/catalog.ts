import { airports } from './airports.ts';
import type { Analysis } from './analysis.ts';
import { degree } from './degree.ts';
import { pagerank } from './pagerank.ts';
import { quality } from './quality.ts';
import { routes } from './routes.ts';
import { summary } from './summary.ts';
import { triangles } from './triangles.ts';

/** Every command loads this list, so an analysis imports a heavy library only when it runs. */
export const CATALOG: readonly Analysis[] = [summary, airports, routes, degree, pagerank, triangles, quality];
