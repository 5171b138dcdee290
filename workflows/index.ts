// Each export is a workflow type that running workflows and installed schedules know by name.
// Runs that wait replay against new code: change a workflow only behind `patched`.
export { analyze, analyzeLatest, analyzeMonths } from './analyze.ts';
export { append } from './append.ts';
export { backfill } from './backfill.ts';
export { tidyUp } from './clean-up.ts';
export { deliver } from './deliver.ts';
export { download } from './download.ts';
export { loadMonth } from './load-month.ts';
export { notify } from './notify.ts';
export { awaitRetry, resume } from './resume.ts';
export { copyAndDeliver, listSource } from './sources.ts';
export { upgrade } from './upgrade.ts';
