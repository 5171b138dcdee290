import { UsageError } from './errors.ts';

export const DEFAULT_DATASET = 'flights';

/** A dataset's name becomes part of S3 keys, workflow ids and visibility queries, hence the narrow alphabet. */
export function isDatasetName(text: string): boolean {
  return /^[A-Za-z0-9][A-Za-z0-9_-]{0,62}$/.test(text);
}

export function parseDataset(text: string): string {
  if (!isDatasetName(text)) {
    throw new UsageError(`"${text}" is not a dataset name. Use up to 63 letters, digits, "-" and "_".`);
  }
  return text;
}

/** The flag that a suggested command needs in order to mean this dataset. */
export function datasetFlag(dataset: string): string {
  return dataset === DEFAULT_DATASET ? '' : ` --dataset ${dataset}`;
}
