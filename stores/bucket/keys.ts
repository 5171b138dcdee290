import type { Month } from '../../model/calendar/month.ts';

/** Every key in the bucket. A key with a hash in it is written once and never changes. */
export const keys = {
  folders: (dataset: string) => ['raw', 'clean', 'archive', 'state'].map((folder) => `${dataset}/${folder}/`),

  raw: (dataset: string) => `${dataset}/raw/`,
  /** An uploaded file, or the copy of what a source held. The delivery's `origin` says where that came from. */
  upload: (dataset: string, sha256: string, name: string) =>
    `${dataset}/raw/sha256-${sha256}/${name.replace(/[\p{Cc}/\\]/gu, '_').slice(-200)}`,
  downloads: (dataset: string) => `${dataset}/raw/bts/`,
  /** A file with which BTS has replaced an earlier one goes into a folder named for when it was fetched. */
  download: (dataset: string, month: Month, stamp?: string) =>
    `${dataset}/raw/bts/${stamp ? `${stamp}/` : ''}On_Time_Reporting_Carrier_On_Time_Performance_1987_present_${month.slice(0, 4)}_${Number(month.slice(5))}.zip`,

  clean: (dataset: string) => `${dataset}/clean/`,
  month: (dataset: string, month: Month) => `${dataset}/clean/${month}/`,
  parquet: (dataset: string, month: Month, sha256: string) => `${dataset}/clean/${month}/${sha256}.parquet`,
  monthManifest: (dataset: string, month: Month, reading: string) => `${dataset}/clean/${month}/${reading}.json`,
  readings: (dataset: string) => `${dataset}/clean/readings/`,
  readingManifest: (dataset: string, reading: string) => `${dataset}/clean/readings/${reading}.json`,
  rejects: (dataset: string, sha256: string) => `${dataset}/clean/rejects/${sha256}.csv`,

  /** Other programs may keep files in this folder too, so `publishedMonths` lists those that are flightgraph's. */
  published: (dataset: string, month: Month) => `${dataset}/published/${month}.parquet`,
  publishedMonths: (dataset: string) => `${dataset}/state/published.json`,

  ledger: (dataset: string) => `${dataset}/state/ledger.json`,
  damagedLedger: (dataset: string, stamp: string) => `${dataset}/state/ledger-${stamp}.damaged`,
  objects: (dataset: string) => `${dataset}/state/objects.json`,
  sourceObjects: (dataset: string, bucket: string) => `${dataset}/state/sources/s3/${bucket}.json`,
  topicPosition: (dataset: string, topic: string) => `${dataset}/state/sources/kafka/${topic}.json`,
  deliveries: (dataset: string) => `${dataset}/state/deliveries/`,
  delivery: (dataset: string, id: string) => `${dataset}/state/deliveries/${id}.json`,
  reference: (dataset: string) => `${dataset}/state/reference/current.json`,
  referenceVersion: (dataset: string, version: string) => `${dataset}/state/reference/${version}.json`,
  steps: (dataset: string) => `${dataset}/state/steps.json`,
  schedule: (dataset: string, name: string) => `${dataset}/state/schedules/${name}.json`,
  validators: (dataset: string) => `${dataset}/state/sources/bts.json`,
  reached: (dataset: string) => `${dataset}/state/sources/reached.json`,
  runs: (dataset: string) => `${dataset}/state/runs.json`,
  probe: (dataset: string) => `${dataset}/state/probe.txt`,

  archive: (dataset: string) => `${dataset}/archive/`,
  period: (dataset: string, period: string) => `${dataset}/archive/${period}/`,
  run: (dataset: string, period: string, run: string) => `${dataset}/archive/${period}/${run}/`,
} as const;

export function datasetOf(key: string): string {
  return key.slice(0, key.indexOf('/'));
}

/** The SHA-256 of a Parquet file, which is its name. */
export function hashInKey(key: string): string {
  return key.slice(key.lastIndexOf('/') + 1).replace(/\.parquet$/, '');
}

/** Uploads and copies belong to the deliveries that made them. Any other object in raw/ is a delivery of its own. */
export function isUpload(key: string): boolean {
  return /^[^/]+\/raw\/sha256-[\da-f]{64}\//.test(key);
}

export function isDownload(key: string): boolean {
  return /^[^/]+\/raw\/bts\/(\d{8}T\d{9}Z\/)?On_Time_/.test(key);
}

const NO_DATA = [
  // The markers of folders, and hidden files
  /\/$|_\$folder\$$|\/_[^/]*$|\/\./,
  // The work of Spark, Hadoop and unfinished copies
  /\/(_temporary|__magic[^/]*|_delta_log|_spark_metadata|__MACOSX)\/|\.(crc|tmp|part|crdownload)$/,
  // What Redshift and Athena say about an export
  /manifest$|\.metadata$|[\da-f-]{36}-manifest\.csv$/,
];

export function isData(key: string): boolean {
  return !NO_DATA.some((pattern) => pattern.test(key));
}
