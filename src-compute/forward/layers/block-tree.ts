/**
 * The gravity of a few thousand blocks at many stations, to a percent or two, by Barnes and Hut's
 * tree: a group that is far enough counts by its mass, dipole and quadrupole. It uses no kernels,
 * so that the window can run it.
 */
import { G } from '../../../src-common/data/constants';
import { gravityCorner, overRectangle } from '../prism';

export type Vector = [x: number, y: number, z: number];

/** A uniform box in Cartesian metres. `axes` point east, north and up, and `half` lies along them. */
export interface Block {
  centre: Vector;
  axes: [Vector, Vector, Vector];
  half: Vector;
  density: number;
}

/** A group counts as one from this many times its radius away. */
const FAR = 2.2;

/** A group's numbers: its centre, far distance squared, mass, dipole, quadrupole and successor. */
const [CENTRE, FAR_SQUARED, MASS, DIPOLE, QUADRUPOLE, NEXT, STRIDE] = [0, 3, 4, 5, 8, 14, 15];

/** The entries of a symmetric matrix that are stored. */
const [ROWS, COLUMNS] = [
  [0, 1, 2, 0, 0, 1],
  [0, 1, 2, 1, 2, 2],
];

/** The middle of the box round the blocks' centres, and the axis of its longest side. */
function bounds(blocks: Block[]): { middle: Vector; longest: number } {
  const [middle, sides]: Vector[] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity,
      high = -Infinity;
    for (const { centre } of blocks) {
      low = Math.min(low, centre[axis]);
      high = Math.max(high, centre[axis]);
    }
    middle[axis] = (low + high) / 2;
    sides[axis] = high - low;
  }
  return { middle, longest: sides.indexOf(Math.max(...sides)) };
}

/** Adds a block's moments about the group's centre. The second ones still have their trace. */
function addBlock(group: Float64Array, { centre, axes, half, density }: Block): void {
  const mass = 8 * half[0] * half[1] * half[2] * density;
  const offset = [centre[0] - group[0], centre[1] - group[1], centre[2] - group[2]];
  const radius =
    Math.sqrt(offset[0] ** 2 + offset[1] ** 2 + offset[2] ** 2) +
    Math.sqrt(half[0] ** 2 + half[1] ** 2 + half[2] ** 2);
  group[FAR_SQUARED] = Math.max(group[FAR_SQUARED], (FAR * radius) ** 2);
  group[MASS] += mass;
  for (let i = 0; i < 3; i++) group[DIPOLE + i] += mass * offset[i];
  for (let k = 0; k < 6; k++) {
    const i = ROWS[k],
      j = COLUMNS[k];
    let own = 0;
    for (let side = 0; side < 3; side++) own += half[side] ** 2 * axes[side][i] * axes[side][j];
    group[QUADRUPOLE + k] += mass * (3 * offset[i] * offset[j] + own);
  }
}

/** A block's attraction over G, at an offset from its centre, as if it lay level with the station. */
function exactField({ axes, half, density }: Block, [x, y, z]: Vector, vertical: Vector): number {
  const along = (axis: Vector): number => axis[0] * x + axis[1] * y + axis[2] * z;
  const east = along(axes[0]),
    north = along(axes[1]),
    up = along(vertical);
  const face = (height: number): number =>
    overRectangle(
      gravityCorner,
      -half[0] - east,
      half[0] - east,
      -half[1] - north,
      half[1] - north,
      height - up,
    );
  return density * (face(half[2]) - face(-half[2]));
}

export class BlockTree {
  /** Each group is followed by its two halves, and then by the group that `NEXT` gives. */
  private readonly groups: Float64Array;
  /** For each group, its block if it has only one. */
  private readonly leaves: (Block | undefined)[] = [];

  constructor(blocks: Block[]) {
    this.groups = new Float64Array(STRIDE * Math.max(2 * blocks.length - 1, 0));
    if (blocks.length > 0) this.add(blocks);
  }

  private add(blocks: Block[]): void {
    const start = STRIDE * (this.leaves.push(blocks.length === 1 ? blocks[0] : undefined) - 1);
    const group = this.groups.subarray(start, start + STRIDE);
    const { middle, longest } = bounds(blocks);
    group.set(middle, CENTRE);
    for (const block of blocks) addBlock(group, block);
    const trace = group[QUADRUPOLE] + group[QUADRUPOLE + 1] + group[QUADRUPOLE + 2];
    for (let i = 0; i < 3; i++) group[QUADRUPOLE + i] -= trace / 3;
    if (blocks.length > 1) {
      const low = blocks.filter(({ centre }) => centre[longest] < middle[longest]);
      const high = blocks.filter(({ centre }) => centre[longest] >= middle[longest]);
      // Blocks with one centre, as at a pole, cannot be parted by place.
      this.add(low.length > 0 ? low : high.splice(0, high.length >> 1));
      this.add(high);
    }
    group[NEXT] = this.leaves.length;
  }

  /** The attraction at a place against the direction `up`, in m/s². */
  fieldAt(place: Vector, up: Vector): number {
    const { groups, leaves } = this;
    let sum = 0;
    for (let index = 0; index < leaves.length;) {
      const at = STRIDE * index;
      const x = place[0] - groups[at],
        y = place[1] - groups[at + 1],
        z = place[2] - groups[at + 2];
      const squared = x * x + y * y + z * z;
      if (squared <= groups[at + FAR_SQUARED]) {
        const block = leaves[index++];
        if (block) sum += exactField(block, [x, y, z], up);
        continue;
      }
      // Minus the gradient of M/r + D·r/r³ + r·Qr/2r⁵.
      const d = at + DIPOLE,
        q = at + QUADRUPOLE;
      const qx = groups[q] * x + groups[q + 3] * y + groups[q + 4] * z,
        qy = groups[q + 3] * x + groups[q + 1] * y + groups[q + 5] * z,
        qz = groups[q + 4] * x + groups[q + 5] * y + groups[q + 2] * z;
      const inverse = 1 / squared;
      const dipole = groups[d] * x + groups[d + 1] * y + groups[d + 2] * z;
      const radial =
        groups[at + MASS] + inverse * (3 * dipole + 2.5 * inverse * (qx * x + qy * y + qz * z));
      const upward =
        (radial * x - groups[d] - inverse * qx) * up[0] +
        (radial * y - groups[d + 1] - inverse * qy) * up[1] +
        (radial * z - groups[d + 2] - inverse * qz) * up[2];
      sum += upward * inverse * Math.sqrt(inverse);
      index = groups[at + NEXT];
    }
    return G * sum;
  }
}
