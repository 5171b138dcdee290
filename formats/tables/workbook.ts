import iconv from 'iconv-lite';
import { SaxesParser } from 'saxes';
import { InputError, messageOf } from '../../model/errors.ts';
import type { Member } from '../containers/member.ts';
import { damaged, overLimit, printable } from '../refusals.ts';
import type { Workspace } from '../workspace.ts';

const WORKBOOK = 'xl/workbook.xml';

/** A workbook's strings are all of any file that is held in memory. A month of flights has under 1 MB. */
const MOST_STRING_BYTES = 128 * 1024 * 1024;
const BYTES_PER_STRING = 32;

/** What a sheet's cells refer to. */
export interface Workbook {
  sheets: { name: string; member: Member }[];
  strings: string[];
  /** By style number, whether the style shows a number as a date or a time. */
  dateStyles: boolean[];
  /** The instant that serial number 0 stands for. */
  epochMs: number;
}

/** Tags come without their namespace prefix. `close` is given the text since the tag before it. */
export interface XmlHandlers {
  open?: (tag: string, attributes: Record<string, string | undefined>) => void;
  close?: (tag: string, text: string) => void;
}

export function isWorkbook(members: Member[]): boolean {
  return members.some((member) => member.name === WORKBOOK);
}

/** Feeds a member to the handlers, and pauses after each chunk. */
export async function* parseXml(
  name: string,
  member: Member,
  handlers: XmlHandlers,
  workspace: Workspace,
): AsyncGenerator<void, void> {
  const parser = new SaxesParser();
  const decoder = iconv.getDecoder('UTF-8');
  const local = (tag: string): string => tag.slice(tag.indexOf(':') + 1);
  let [text, sinceTag] = ['', 0];
  parser.on('text', (piece) => (text += piece));
  parser.on('cdata', (piece) => (text += piece));
  parser.on('opentag', (tag) => {
    [text, sinceTag] = ['', 0];
    handlers.open?.(local(tag.name), tag.attributes);
  });
  parser.on('closetag', (tag) => handlers.close?.(local(tag.name), text));
  try {
    for await (const chunk of member.bytes()) {
      workspace.signal?.throwIfAborted();
      if (sinceTag > workspace.limits.lineBytes)
        throw overLimit(name, 'a cell is longer', workspace.limits, 'lineBytes');
      sinceTag += chunk.length;
      parser.write(decoder.write(chunk));
      if (sinceTag === 0) sinceTag = text.length;
      yield;
    }
    parser.close();
  } catch (error) {
    throw error instanceof InputError ? error : damaged(name, `the workbook is damaged (${messageOf(error)})`);
  }
}

/** Reads all of an xlsx file but its sheets. The libraries for it either hold a whole sheet in memory or are unkept. */
export async function openWorkbook(name: string, members: Member[], workspace: Workspace): Promise<Workbook> {
  const memberAt = (path: string): Member | undefined => members.find((member) => member.name === path);
  const read = async (path: string, handlers: XmlHandlers): Promise<void> => {
    const member = memberAt(path);
    const chunks = member && parseXml(name, member, handlers, workspace);
    while (chunks && !(await chunks.next()).done);
  };
  const book: Workbook = { sheets: [], strings: [], dateStyles: [], epochMs: Date.UTC(1899, 11, 30) };

  const targets = new Map<string | undefined, Member | undefined>();
  await read('xl/_rels/workbook.xml.rels', {
    open: (_, { Id, Target = '' }) =>
      targets.set(Id, memberAt(Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`)),
  });
  await read(WORKBOOK, {
    open: (tag, attributes) => {
      if (tag === 'workbookPr' && /^(1|true)$/.test(attributes.date1904 ?? '')) book.epochMs = Date.UTC(1904, 0, 1);
      if (tag !== 'sheet') return;
      const member = targets.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]);
      if (!member) throw damaged(name, 'the workbook lacks one of its sheets');
      book.sheets.push({ name: printable(attributes.name ?? ''), member });
    },
  });
  await read('xl/styles.xml', dateStyleHandlers(book.dateStyles));
  await read('xl/sharedStrings.xml', stringHandlers(name, book.strings));
  return book;
}

function dateStyleHandlers(dateStyles: boolean[]): XmlHandlers {
  // The built-in formats with these numbers show dates and times.
  const dateFormats = new Set([14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47]);
  let inCellStyles = false;
  return {
    open: (tag, { numFmtId, formatCode = '' }) => {
      const symbols = formatCode.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
      if (tag === 'numFmt' && /[ymdh]/i.test(symbols)) dateFormats.add(Number(numFmtId));
      if (tag === 'cellXfs') inCellStyles = true;
      if (tag === 'xf' && inCellStyles) dateStyles.push(dateFormats.has(Number(numFmtId)));
    },
    close: (tag) => {
      if (tag === 'cellXfs') inCellStyles = false;
    },
  };
}

function stringHandlers(name: string, strings: string[]): XmlHandlers {
  let [current, bytes, phonetic] = ['', 0, false];
  return {
    open: (tag) => {
      if (tag === 'rPh') phonetic = true;
    },
    close: (tag, text) => {
      bytes += BYTES_PER_STRING + (tag === 't' ? text.length : 0);
      if (bytes > MOST_STRING_BYTES) throw new InputError(name, 'the workbook holds too much text', 'Save it as CSV');
      if (tag === 'rPh') phonetic = false;
      if (tag === 't' && !phonetic) current += text;
      if (tag !== 'si') return;
      strings.push(current);
      current = '';
    },
  };
}
