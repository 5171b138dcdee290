import { autocompletion, closeBrackets } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { sql, SQLDialect } from '@codemirror/lang-sql';
import { syntaxHighlighting } from '@codemirror/language';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { SqlGuide } from '../../protocol.ts';

/** The standard's list has hundreds of words, such as `month` and `start`, which would crowd out the columns. */
const DIALECT = SQLDialect.define({
  keywords:
    'select from where group by all having qualify order asc desc limit offset with as join left right full on using ' +
    'and or not in is null between like ilike case when then else end distinct union over partition filter true false',
  builtin: 'count sum avg min max median quantile_cont round coalesce dayname hour strftime',
  caseInsensitiveIdentifiers: true,
});

interface EditorProps {
  text: string;
  tables: SqlGuide['tables'];
  onChange: (text: string) => void;
  onRun: (text: string) => void;
}

export function Editor(props: EditorProps): JSX.Element {
  const { text, tables } = props;
  const holder = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>();
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const schema = Object.fromEntries(
      tables.map(({ name, columns }) => [
        name,
        columns.map((column) => ({ label: column.name, detail: column.type, type: 'property' })),
      ]),
    );
    const run = ({ state }: EditorView): boolean => (latest.current.onRun(state.doc.toString()), true);
    const made = (view.current = new EditorView({
      parent: holder.current ?? undefined,
      doc: latest.current.text,
      extensions: [
        keymap.of([{ key: 'Mod-Enter', run }, ...defaultKeymap, ...historyKeymap]),
        sql({ dialect: DIALECT, schema, defaultTable: tables[0]?.name, upperCaseKeywords: true }),
        [history(), lineNumbers(), closeBrackets(), autocompletion({ icons: false }), EditorView.lineWrapping],
        syntaxHighlighting(classHighlighter),
        EditorView.contentAttributes.of({ 'aria-label': 'Statement', tabindex: '0' }),
        EditorView.updateListener.of(
          ({ docChanged, state }) => docChanged && latest.current.onChange(state.doc.toString()),
        ),
      ],
    }));
    return () => made.destroy();
  }, [tables]);

  useLayoutEffect(() => {
    const { doc } = view.current?.state ?? {};
    if (doc && doc.toString() !== text) view.current?.dispatch({ changes: { from: 0, to: doc.length, insert: text } });
  }, [text]);

  return <div ref={holder} class="editor" />;
}
