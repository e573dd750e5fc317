import { expect, test } from 'vitest';
import { appliedSettings } from '../../src-common/data/run-facts';
import { executeTool } from '../../src-compute/tools/kit/execute';
import { choice, measure } from '../../src-compute/tools/kit/parameters';
import { defineTool } from '../../src-compute/tools/kit/tool';
import { runJson } from '../../src-main/hosts/cli/describe';

const length = (more) => measure({ label: 'Length', help: '', quantity: 'length', ...more });

async function record(run, parameters = {}) {
  const tool = defineTool({
    name: 'trial',
    parameters: {
      rule: choice({ label: 'Rule', help: '', options: { a: 'A', b: 'B' } }).default('a'),
      noise: measure({ label: 'Noise', help: '', quantity: 'gravity' }).optional(),
      depth: length().optional(),
      width: length().optional(),
      height: length().optional(),
      onlyB: length({ when: { rule: ['b'] } }).optional(),
    },
    outputs: {},
    run: (_, context) => ({ outputs: {}, ...run(context) }),
  });
  const report = await executeTool(tool, parameters, {});
  const given = { rule: 'a', ...parameters };
  const settings = appliedSettings(tool.description, { parameters: given, report });
  return { settings, json: runJson(given, report, tool.description) };
}

test('a record holds what was chosen, and leaves out what had no effect', async () => {
  const { settings, json } = await record(
    (context) => {
      context.used('noise', 2e-6);
      context.used('depth', 10);
      context.used('width', null);
    },
    { depth: 10, width: 5, onlyB: 1 },
  );
  expect(settings.map(({ parameter, source }) => [parameter.key, source])).toEqual([
    ['rule', 'default'],
    ['noise', 'chosen'],
    ['depth', 'user'],
  ]);
  expect(json.used).toEqual({ rule: 'a', noise: 0.2, depth: 10 });
  expect(json.parameters).toEqual({ rule: 'a', noise: 0.2, depth: 10, width: 5, onlyB: 1 });
});

test('each reason of a verdict is a warning, once', async () => {
  const { json } = await record((context) => {
    context.warn('B.');
    return { verdict: { grade: 'poor', reasons: ['A.', 'B.'] } };
  });
  expect(json).toMatchObject({ verdict: 'poor', warnings: ['A.', 'B.'] });
});

test('a run that warns is not good', async () => {
  const verdict = { grade: 'good', reasons: [] };
  expect((await record(() => ({ verdict }))).json.verdict).toBe('good');
  const { json } = await record((context) => {
    context.warn('A.');
    return { verdict };
  });
  expect(json).toMatchObject({ verdict: 'doubtful', verdictReasons: ['A.'] });
});

test('a run stored without a verdict or used values shows neither', () => {
  const json = runJson({}, { figures: [], charts: [], warnings: [], notes: [] });
  expect([json.verdict, json.verdictReasons, json.used]).toEqual([undefined, undefined, undefined]);
});
