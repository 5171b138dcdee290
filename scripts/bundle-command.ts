// A step of the build. Loading the three services' clients from their thousand files takes twice as long as from a bundle,
// and is most of what a quick command does. The same goes for the process that each of a user's statements runs in.
// The client and the worker use the packages as they are.
import { chmod, writeFile } from 'node:fs/promises';
import { build, type Plugin } from 'esbuild';
import { builtFile, COMMAND } from '../infra/package.ts';
import { noticesOf } from '../report/bundle.ts';

const ROOT = builtFile('..');

/** A chunk that is one CommonJS package exports only `default`, so a package that is imported lazily is given its names. */
const namedExports: Plugin = {
  name: 'named-exports',
  setup(bundler) {
    bundler.onResolve({ filter: /^(@|[a-z][\w-]*(\/|$))/ }, ({ kind, path, importer }) =>
      kind === 'dynamic-import' && importer.startsWith(builtFile('')) ? { path, namespace: 'lazy' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, async ({ path }) => {
      const names = Object.keys((await import(path)) as object).filter((name) => /^[a-z]\w*$/i.test(name));
      return { contents: `export { ${names.join()} } from '${path}';`, resolveDir: ROOT };
    });
  },
};

const withoutServers: Plugin = {
  name: 'without-servers',
  setup: (bundler) =>
    bundler.onResolve({ filter: /\/(workers\/worker|explorer\/server\/serve)\.js$/ }, ({ path }) => ({
      path: path.replace(/^(\.\.\/)+/, '../'),
      external: true,
    })),
};

const { metafile } = await build({
  absWorkingDir: ROOT,
  entryPoints: { main: builtFile('scripts/main.js'), 'sql-process': builtFile('stores/sql/process.js') },
  outdir: builtFile('command'),
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: ['@duckdb/node-bindings'],
  plugins: [namedExports, withoutServers],
  banner: {
    js: "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);",
  },
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: 'none',
  metafile: true,
});
await chmod(COMMAND, 0o755);
await writeFile(builtFile('command/licences.txt'), await noticesOf(Object.keys(metafile.inputs)));
