import { rm, stat, symlink } from 'node:fs/promises';
import { resolve, sep } from 'node:path';
import { InputError } from '../../model/errors.ts';
import { listSome } from '../../util/words.ts';
import { sniff } from '../containers/sniff.ts';
import { gunzipped, unpack, type Budget } from '../containers/unpack.ts';
import { openZip, type Member } from '../containers/zip.ts';
import type { Job, LocalFile } from '../job.ts';
import { NotWantedError, overLimit } from '../refusals.ts';
import { openDelimited } from './delimited.ts';
import { openJson } from './json.ts';
import { openParquet } from './parquet.ts';
import { openSheet } from './sheet.ts';
import type { Table, Wanted } from './table.ts';
import { isWorkbook, openWorkbook } from './workbook.ts';

const READERS = { delimited: openDelimited, json: openJson, parquet: openParquet };

/** A zip of BTS's monthly zips, each gzipped, is as deep as anything real. */
const MOST_NESTING = 3;

/** Folders, and what macOS, Windows, Spark and BTS put beside the data. */
const CLUTTER = /\/$|(^|\/)(__MACOSX\/|\.[^./]|(readme(\.\w+)?|thumbs\.db|desktop\.ini|_SUCCESS)$)/i;

/** Where in its part a table lies, as shares of the part from 0 to 1. */
export type Span = [from: number, to: number];

/** Calls `use` on each wanted table of a part. A table can be read until `use` returns; then what was unpacked goes. */
export async function eachTable(
  part: LocalFile,
  wanted: Wanted,
  job: Job,
  use: (table: Table, span: Span) => Promise<void>,
): Promise<void> {
  const budget: Budget = { spent: 0 };

  async function visit(file: LocalFile, depth: number, span: Span): Promise<void> {
    const container = await sniff(file);
    if (container !== 'gzip' && container !== 'zip') {
      if ((await stat(file.path)).size > job.limits.unpackedBytes) {
        throw overLimit(file.name, 'it is larger', job.limits, 'unpackedBytes');
      }
      return use(await READERS[container](file, wanted, job), span);
    }
    if (depth > MOST_NESTING) throw new InputError(file.name, 'its archives are nested too deeply', 'Unpack it first');
    if (container === 'gzip') return visitPacked(file.name, gunzipped(file), depth, span);
    const zip = await openZip(file, job.limits);
    try {
      await (isWorkbook(zip.members)
        ? visitSheets(file, zip.members, span)
        : visitMembers(file, zip.members, depth, span));
    } finally {
      zip.close();
    }
  }

  async function visitPacked(name: string, bytes: AsyncIterable<Buffer>, depth: number, span: Span): Promise<void> {
    const file = await unpack(name, bytes, budget, job);
    await visit(file, depth + 1, span);
    await rm(file.path);
  }

  async function visitMembers(zip: LocalFile, members: Member[], depth: number, span: Span): Promise<void> {
    const files = members.filter(({ name }) => !CLUTTER.test(name));
    await visitEach(zip, files, span, (member, name, share) => visitPacked(name, member.bytes(), depth, share));
  }

  async function visitSheets(file: LocalFile, members: Member[], span: Span): Promise<void> {
    const book = await openWorkbook(file.name, members, job);
    await visitEach(file, book.sheets, span, async ({ member }, name, share) =>
      use(await openSheet(name, member, book, wanted, job), share),
    );
  }

  /** What is not wanted is passed over with a warning, as long as something beside it is. */
  async function visitEach<Item extends { name: string }>(
    file: LocalFile,
    items: Item[],
    [from, to]: Span,
    visitOne: (item: Item, name: string, span: Span) => Promise<void>,
  ): Promise<void> {
    const unwanted: NotWantedError[] = [];
    const step = (to - from) / items.length;
    for (const [at, item] of items.entries()) {
      const name = `${file.name}/${item.name}`;
      try {
        await visitOne(item, name, [from + at * step, from + (at + 1) * step]);
      } catch (error) {
        if (!(error instanceof NotWantedError) || items.length === 1) throw error;
        unwanted.push(error);
        job.warnings.push(`${name} was passed over: ${error.reason}.`);
      }
    }
    if (unwanted.length < items.length) return;
    const reasons = listSome(
      unwanted.map(({ reason }, at) => `${items[at]?.name ?? ''} (${reason})`),
      3,
    );
    throw new NotWantedError(file.name, `it holds no ${wanted.things}${reasons && `, only ${reasons}`}`, wanted.needs);
  }

  await visit({ name: part.name, path: await plainPath(part.path, job) }, 0, [0, 1]);
}

/** An absolute path cannot be taken for a URL or a home folder. DuckDB takes a backslash for a slash, so that gets a link. */
async function plainPath(given: string, job: Job): Promise<string> {
  const path = resolve(given);
  if (sep === '\\' || !path.includes('\\')) return path;
  const link = job.scratchFile('link');
  await symlink(path, link);
  return link;
}
