import { InputError } from '../../model/errors.ts';
import { damaged, overLimit } from '../refusals.ts';
import type { Workspace } from '../workspace.ts';
import type { Line } from './lines.ts';
import { type TextFile, textOf } from './text-file.ts';

/** No table nests its values further. Writing out a value that does can overflow the stack. */
export const MOST_JSON_DEPTH = 100;

export function tooDeep(file: string, line: number): InputError {
  return new InputError(
    file,
    `the JSON on line ${line} is nested over ${MOST_JSON_DEPTH} levels deep`,
    'Save it as flat records',
  );
}

/**
 * The text and line of each element of a JSON array, without holding the array: the outermost one, or one of objects
 * that lies in `objects` objects. Only the boundaries are found here; JSON.parse reads each element.
 */
export async function* jsonElementsOf(file: TextFile, workspace: Workspace, objects: number): AsyncGenerator<Line[]> {
  let [line, depth, inString, escaped, previous] = [1, 0, false, false, ''];
  /** The depth inside the array whose elements are rows, or 0 outside it. */
  let rowDepth = 0;
  let element: Line | undefined;
  for await (const piece of textOf(file, workspace)) {
    const elements: Line[] = [];
    let start = 0;
    const extend = (open: Line, end: number): void => {
      open.text += piece.slice(start, end);
      if (open.text.length > workspace.limits.lineBytes) {
        throw overLimit(file.name, `the record on line ${open.line} is longer`, workspace.limits, 'lineBytes');
      }
    };
    for (let at = 0; at < piece.length; at++) {
      const char = piece.charAt(at);
      if (inString) {
        if (char === '\n') throw damaged(file.name, `the JSON has a string that is not closed on line ${line}`);
        inString = escaped || char !== '"';
        escaped = !escaped && char === '\\';
        continue;
      }
      if (char === '\n') line++;
      if (char <= ' ') continue;
      if (rowDepth === 0 && previous === '[' && (depth === 1 || (depth === objects + 1 && char === '{')))
        rowDepth = depth;
      if (depth === rowDepth && rowDepth > 0) {
        if (char === ',' || char === ']') {
          if (element) {
            extend(element, at);
            elements.push({ line: element.line, text: element.text.trimEnd() });
          }
          element = undefined;
          if (char === ']') rowDepth = 0;
        } else if (!element) {
          element = { line, text: '' };
          start = at;
        }
      }
      if (depth === 0 && char !== '[' && char !== '{') throw damaged(file.name, `the JSON is broken on line ${line}`);
      if (char === '"') inString = true;
      else if (char === '[' || char === '{') depth++;
      else if (char === ']' || char === '}') depth--;
      if (depth > MOST_JSON_DEPTH) throw tooDeep(file.name, line);
      if (depth < rowDepth) throw damaged(file.name, `the JSON is broken on line ${line}`);
      previous = char;
    }
    if (element) extend(element, piece.length);
    yield elements;
  }
  if (depth !== 0) throw damaged(file.name, `the JSON is cut short: it ends on line ${line} before all is closed`);
}
