import { rm, stat, symlink } from 'node:fs/promises';
import { resolve, sep } from 'node:path';
import { InputError } from '../../model/errors.ts';
import { listSome } from '../../util/words.ts';
import type { LocalFile } from '../containers/local-file.ts';
import type { Archive, Member } from '../containers/member.ts';
import { ARCHIVES, COMPRESSIONS, isArchive, isCompression } from '../containers/packings.ts';
import { sniff } from '../containers/sniff.ts';
import { type Budget, unpack } from '../containers/unpack.ts';
import { overLimit, quoted, UnusableFileError } from '../refusals.ts';
import type { Workspace } from '../workspace.ts';
import { openDelimited } from './delimited.ts';
import type { FileTable } from './file-table.ts';
import { openJson } from './json.ts';
import { openParquet } from './parquet.ts';
import type { Recogniser } from './recogniser.ts';
import { openSheet } from './sheet.ts';
import { isWorkbook, openWorkbook } from './workbook.ts';

const READERS = { delimited: openDelimited, json: openJson, parquet: openParquet };

/** How many containers can lie inside the outermost one. A tar.gz is two containers, and a workbook is one. */
const MOST_NESTING = 3;

/** Folders, and what macOS, Windows, Spark and BTS put beside the data. */
const CLUTTER = /\/$|(^|\/)(__MACOSX\/|\.[^./]|(readme(\.\w+)?|thumbs\.db|desktop\.ini|_SUCCESS)$)/i;

/** Where in the outermost file a table lies, as shares of that file from 0 to 1. */
export type Span = [from: number, to: number];

/** Calls `use` on each recognised table of a file. It can be read until `use` returns; then what was unpacked goes. */
export async function eachTable(
  outermost: LocalFile,
  recogniser: Recogniser,
  workspace: Workspace,
  use: (table: FileTable, span: Span) => Promise<void>,
): Promise<void> {
  const budget: Budget = { spent: 0 };
  /** For each number of columns, a table that was read and has it. */
  const widths = new Map<number, string>();

  async function visit(file: LocalFile, depth: number, span: Span): Promise<void> {
    const container = await sniff(file, workspace.encoding);
    if (!isCompression(container) && !isArchive(container)) {
      if ((await stat(file.path)).size > workspace.limits.unpackedBytes) {
        throw overLimit(file.name, 'it is larger', workspace.limits, 'unpackedBytes');
      }
      const table = await READERS[container](file, recogniser, workspace);
      widths.set(table.header.length, table.name);
      return use(table, span);
    }
    if (depth > MOST_NESTING) throw new InputError(file.name, 'its archives are nested too deeply', 'Unpack it first');
    if (isCompression(container))
      return visitUnpacked(await unpack(file.name, COMPRESSIONS[container](file), budget, workspace), depth, span);
    const archive = await ARCHIVES[container](file, workspace.limits);
    try {
      await (isWorkbook(archive.members)
        ? visitSheets(file, archive.members, span)
        : visitMembers(file, archive, depth, span));
    } finally {
      archive.close();
    }
  }

  async function visitUnpacked(file: LocalFile, depth: number, span: Span): Promise<void> {
    await visit(file, depth + 1, span);
    await rm(file.path);
  }

  async function visitMembers(file: LocalFile, { members, stored }: Archive, depth: number, span: Span): Promise<void> {
    const files = members.filter(({ name }) => !CLUTTER.test(name));
    // The bytes of a tar.gz were counted when the gzip was unpacked.
    const charged = stored ? { spent: 0 } : budget;
    await visitEach(file, files, span, async (member, name, share) =>
      visitUnpacked(await unpack(name, member.bytes(), charged, workspace), depth, share),
    );
  }

  async function visitSheets(file: LocalFile, members: Member[], span: Span): Promise<void> {
    const book = await openWorkbook(file.name, members, workspace);
    const { sheet: wanted } = workspace;
    const sheets = book.sheets.filter(({ name }) => name.toLowerCase() === (wanted ?? name).toLowerCase());
    if (wanted !== undefined && sheets.length === 0) {
      const names = listSome(
        book.sheets.map(({ name }) => name),
        30,
      );
      throw new InputError(file.name, `it has no sheet named ${quoted(wanted)}, only ${names}`, 'Correct --sheet');
    }
    await visitEach(file, sheets, span, async ({ member, name: sheet }, name, share) => {
      const table = await openSheet(name, member, book, recogniser, workspace);
      widths.set(table.header.length, table.name);
      await use({ ...table, sheet }, share);
    });
  }

  /** What is unusable is passed over with a warning, as long as something beside it can be used. */
  async function visitEach<Item extends { name: string }>(
    file: LocalFile,
    items: Item[],
    [from, to]: Span,
    visitOne: (item: Item, name: string, span: Span) => Promise<void>,
  ): Promise<void> {
    const unusable: UnusableFileError[] = [];
    const step = (to - from) / items.length;
    for (const [at, item] of items.entries()) {
      const name = `${file.name}/${item.name}`;
      try {
        await visitOne(item, name, [from + at * step, from + (at + 1) * step]);
      } catch (error) {
        if (!(error instanceof UnusableFileError) || items.length === 1) throw error;
        unusable.push(error);
        workspace.warnings.push(`${name} was passed over: ${error.reason}.`);
      }
    }
    for (const { file: name, headerlessWidth = 0 } of unusable) {
      const sibling = widths.get(headerlessWidth);
      if (sibling === undefined) continue;
      const cause = `it has no header, and as many columns as ${sibling}, so it seems to hold more of those rows`;
      throw new InputError(name, cause, 'Join the parts into one file, or give each part the header');
    }
    if (unusable.length < items.length) return;
    const reasons = listSome(
      unusable.map(({ reason }, at) => `${items[at]?.name ?? ''} (${reason})`),
      3,
    );
    throw new UnusableFileError(
      file.name,
      `it holds no ${recogniser.contents}${reasons && `, only ${reasons}`}`,
      recogniser.needs,
    );
  }

  await visit({ name: outermost.name, path: await plainPath(outermost.path, workspace) }, 0, [0, 1]);
}

/** An absolute path cannot be taken for a URL or a home folder. DuckDB takes a backslash for a slash, so that gets a link. */
async function plainPath(given: string, workspace: Workspace): Promise<string> {
  const path = resolve(given);
  if (sep === '\\' || !path.includes('\\')) return path;
  const link = workspace.scratchFile('link');
  await symlink(path, link);
  return link;
}
