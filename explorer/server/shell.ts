// The one document behind every address of the page, and its script and styles.
import { readFileSync } from 'node:fs';
import { type Context, Hono } from 'hono';
import { builtFile } from '../../infra/package.ts';
import { html, type Markup } from '../../report/page/html.ts';
import { sha256Of } from '../../stores/disk/hashing.ts';

/** Only the server's own script runs, and nothing is fetched from elsewhere. Charts set styles of their own. */
export const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'self'; img-src data:; " +
  "font-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const TYPES = { 'page.js': 'text/javascript', 'page.css': 'text/css', 'licences.txt': 'text/plain' };

export function shell(): Hono {
  const app = new Hono();
  const [script, styles, licences] = Object.entries(TYPES).map(([name, type]) => {
    const text = readFileSync(builtFile(`explorer/assets/${name}`), 'utf8');
    const path = `/assets/${sha256Of(text).slice(0, 12)}/${name}`;
    const headers = {
      'Content-Type': `${type}; charset=utf-8`,
      'Cache-Control': 'private, max-age=31536000, immutable',
    };
    app.get(path, (context) => context.body(text, 200, headers));
    return path;
  });
  const page = documentOf(
    html`<link rel="stylesheet" href="${styles}" />
      <script defer src="${script}"></script>`,
    html`<div id="page"></div>
      <noscript><p class="caution">The explorer needs a browser that runs scripts.</p></noscript>
      <footer><a id="api" href="/api/openapi.json">The API</a> <a href="${licences}">Licences</a></footer>`,
  );
  const open = (context: Context): Response => context.html(page);
  return app.get('/', open).get('/datasets/*', open);
}

/** For a browser that is turned away, and so gets no style sheet. */
export function refusalPage(message: string): string {
  const head = html`<style>
    body {
      max-width: 36em;
      margin: 18vh auto;
      padding: 0 20px;
      font:
        18px/1.45 Georgia,
        serif;
    }
  </style>`;
  return documentOf(
    head,
    html`<main>
      <h1>flightgraph</h1>
      <p>${message}</p>
    </main>`,
  );
}

function documentOf(head: Markup, body: Markup): string {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        <title>flightgraph</title>
        <link rel="icon" href="data:," />
        ${head}
      </head>
      <body>
        ${body}
      </body>
    </html>`.text;
}
