import { expect, test } from 'vitest';
import { drawFitted, drawTicks } from '../../src-common/graphics/axes';
import { boxAt } from '../../src-common/graphics/pen';
import { arrangeKey } from '../../src-common/graphics/series';
import { textsIn } from '../../src-main/figures/page/marks';
import { PagePen } from '../../src-main/figures/page/pen';

const written = (draw) => textsIn(PagePen.marks(draw));

test('a long title is set smaller before it is cut, and keeps its end', () => {
  const title = 'Complete Bouguer anomaly of survey 12 (mGal)';
  const [small, cut] = [210, 130].map(
    (room) => written((pen) => drawFitted(pen, title, [0, 0], room))[0],
  );
  expect([small.text, small.size < 11]).toEqual([title, true]);
  expect(cut.text).toMatch(/^Complete .*… 12 \(mGal\)$/);
});

test('a narrow key takes another row rather than cut its names', () => {
  const items = ['Observed', 'Predicted', 'Residual'].map((label) => ({ label, mark: 'line' }));
  let rows;
  written((pen) => (rows = arrangeKey(pen, items, 170, 2)));
  expect(rows.map((row) => row.map(({ label }) => label))).toEqual([
    ['Observed', 'Predicted'],
    ['Residual'],
  ]);
});

test('a label that would touch another, or leave its bounds, is left out', () => {
  const ticks = [0, 30, 40, 70].map((x) => ({ at: [x, 0], out: [0, 1], label: `${1000 + x}` }));
  const texts = written((pen) => drawTicks(pen, ticks, { bounds: boxAt(0, 0, 100, 50) }));
  expect(texts.map(({ text, x }) => [text, x])).toEqual([
    ['1030', 30],
    ['1070', 70],
  ]);
});
