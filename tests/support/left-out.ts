// A reporter that ends a run by saying which tests it did not run, and how to run them.
import { counted } from '../../util/words.ts';

export default class LeftOut {
  onTestRunEnd(modules) {
    const tests = modules.flatMap((module) => [...module.children.allTests()]);
    const skipped = tests.filter((test) => test.result().state === 'skipped');
    const files = new Set(skipped.map((test) => test.module));
    const lines = [];
    if (skipped.length > 0) {
      lines.push(`${counted(skipped.length, 'test')} in ${counted(files.size, 'file')} did not run.`);
      lines.push(
        'Tests of real files need FLIGHTGRAPH_SAMPLES, and those of pages need Chromium: see docs/development.md.',
      );
    }
    if (!modules.some(({ project }) => project.name === 'long')) {
      lines.push(
        'Left out: tests/long/, which has packaging, kills, races, Kafka, NetworkX, full-size files and the soaks. Run them with `npm run test:long`.',
      );
    }
    if (lines.length > 0) console.log(`${lines.join('\n')}\n`);
    // A test that is skipped in CI would pass for ever.
    if (process.env.CI && skipped.length > 0) process.exitCode = 1;
  }
}
