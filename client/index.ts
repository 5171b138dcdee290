// All that the package exports. A change that breaks a program needs its step in CHANGELOG.md.
export { type ErrorCode, type ErrorFacts, FlightgraphError } from '../model/errors.ts';
export { type ClientOptions, Flightgraph, type JobHandle, type MonthRow, type Result } from './flightgraph.ts';

// Options
export type { AnalyzeOptions, ReportOptions } from './analyze.ts';
export type { BackfillOptions, DownloadOptions } from './backfill.ts';
export type { DeliverOptions as IngestOptions } from './deliver.ts';
export type { ExportOptions } from './export.ts';
export type { CommonOptions } from './method-options.ts';
export type { ReferenceOptions, WorkflowOptions } from './options.ts';
export type { QueryOptions } from './query.ts';
export type { ScheduleSettings as ScheduleOptions } from './schedules.ts';
export type { SqlOptions } from './sql.ts';

// Rows and other results
export type { RowOf } from '../analysis/catalog.ts';
export type { CheckRow } from '../analysis/sql/checks.ts';
export type { DatasetRow, PieceRow } from '../model/ledger/listings.ts';
export type { StatusRow } from '../model/ledger/status.ts';
export type { Row } from '../model/query/table.ts';
export type { ListedRun, RunRow } from '../model/records/archive.ts';
export type { ReadingReport } from '../model/records/reading.ts';
export type { UpgradePlan } from '../model/upgrade.ts';
export type { FindingRow } from '../model/verification/finding.ts';
export type { MonthChange } from '../model/workflow/alerts.ts';
export type { JobRow, JobState, StageRow } from '../model/workflow/jobs.ts';
export type { Progress } from '../model/workflow/progress.ts';
export type { ScheduleRow } from '../model/workflow/schedule.ts';
export type { PlannedStep } from './backfill.ts';
export type { DatasetContents } from './datasets.ts';
export type { Inspection } from './inspect.ts';
export type { JobDescription } from './jobs.ts';
export type { ReferenceImport } from './reference.ts';
export type { RestoredRow } from './restore.ts';
export type { TriggeredRun } from './schedules.ts';
export type { ListedCheck } from './steps/checks.ts';
export type { HookRow } from './steps/hook.ts';
export type { PropertyRow } from './steps/properties.ts';
export type { QuestionRow } from './steps/questions.ts';
export type { Verification } from './verification/verify.ts';
