import type { Contour } from './contours';

export interface ContourLabel {
  level: number;
  /** In the contours' coordinates. */
  x: number;
  y: number;
  /** From the x axis towards the y axis, within a right angle, so that the text is upright. */
  angle: number;
}

export interface LabelRules {
  /** Page units (pixels or points) in one unit of the contours' coordinates. */
  scale: number;
  /** The length of a level's text, in page units. */
  widthOf: (level: number) => number;
  inSight: (x: number, y: number) => boolean;
  /** From 0 to 1, how much of a label's height fits between the lines at a place. */
  room?: (x: number, y: number) => number;
  /** Whether a label may stand at a place in sight. It is asked last, so it may be slow. */
  allowed: (x: number, y: number, label: ContourLabel) => boolean;
}

/** Least distances in page units: between any two labels, and between two of one level. */
const CLEARANCE = 52;
const REPEAT = 230;

/** A stretch of line can carry text when its chord is at least this share of its length. */
const STRAIGHTNESS = 0.96;

/** How much straightness level text is worth, against upright text. */
const LEVEL_TEXT = 0.02;

/** A label among crowded lines could belong to any of them, so room counts for more than a major line. */
const ROOM = 2;

/** A line shorter than this many labels would be hidden by its own. */
const SHORTEST_LINE = 4;

type Candidate = ContourLabel & { merit: number };

function candidatesOn({ level, major, points }: Contour, rules: LabelRules): Candidate[] {
  const along = new Float64Array(points.length / 2);
  for (let i = 1; i < along.length; i++) {
    const dx = points[2 * i] - points[2 * i - 2];
    const dy = points[2 * i + 1] - points[2 * i - 1];
    along[i] = along[i - 1] + Math.sqrt(dx * dx + dy * dy);
  }
  const width = (rules.widthOf(level) + 8) / rules.scale;
  if (along[along.length - 1] < SHORTEST_LINE * width) return [];
  const found: Candidate[] = [];
  for (let start = 0, end = 1; end < along.length; end++) {
    const length = along[end] - along[start];
    if (length < width) continue;
    const [dx, dy] = [0, 1].map((axis) => points[2 * end + axis] - points[2 * start + axis]);
    const [x, y] = [points[2 * start] + dx / 2, points[2 * start + 1] + dy / 2];
    const straightness = Math.hypot(dx, dy) / length;
    if (straightness >= STRAIGHTNESS && start > 0 && rules.inSight(x, y)) {
      const angle = Math.atan(dy / dx);
      const room = ROOM * (rules.room?.(x, y) ?? 0);
      const merit = straightness + LEVEL_TEXT * Math.cos(angle) + room + (major ? 1 : 0);
      found.push({ level, x, y, angle, merit });
    }
    start = end;
  }
  return found;
}

/** Labels on the straightest stretches of the lines, major lines first, none touching another. */
export function placeContourLabels(contours: Contour[], rules: LabelRules): ContourLabel[] {
  const candidates = contours.flatMap((contour) => candidatesOn(contour, rules));
  const placed: ContourLabel[] = [];
  for (const label of candidates.sort((a, b) => b.merit - a.merit)) {
    const clearance = Math.max(CLEARANCE, 1.3 * rules.widthOf(label.level));
    const crowded = placed.some(({ level, x, y }) => {
      const least = (level === label.level ? REPEAT : clearance) / rules.scale;
      return (x - label.x) ** 2 + (y - label.y) ** 2 < least ** 2;
    });
    if (!crowded && rules.allowed(label.x, label.y, label)) placed.push(label);
  }
  return placed;
}
