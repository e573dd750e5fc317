import { type Crs, GEOGRAPHIC, LOCAL, crsLabel } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Quantity, findUnit } from '../../../src-common/data/units';
import { Question } from '../question';
import { type Field, holdsNumbers } from './scan';
import { referenceOf, withoutDatum, wordsOf } from './vocabulary';

/** What settling the axes has to tell the user. It changes the fields' roles in place. */
interface Telling {
  notes: string[];
  question?: InputError;
}

/** UTM eastings stay within these, while northings away from the equator pass the upper one. */
const UTM_EASTINGS = [100_000, 1_000_000];

function within(field: Field, low: number, high: number): boolean {
  const { min, max } = statisticsOf(field.numbers);
  return min >= low && max <= high;
}

const couldBeLongitude = (field: Field): boolean => within(field, -360, 360);
const couldBeLatitude = (field: Field): boolean => within(field, -90, 90);
const couldBeDegrees = (x: Field, y: Field): boolean => couldBeLongitude(x) && couldBeLatitude(y);

export function fieldOf(fields: Field[], quantity: Quantity): Field | undefined {
  return fields.find((field) => field.quantity === quantity && !field.uncertainty);
}

function assign(field: Field, quantity: Quantity): void {
  field.quantity = quantity;
  if (/^column_\d+$/.test(field.name)) field.name = quantity;
}

function steps({ numbers }: Field): Float64Array {
  return numbers.subarray(1).map((value, i) => value - numbers[i]);
}

function isEven(field: Field): boolean {
  return steps(field).every((step, _, all) => Math.abs(step - all[0]) <= 0.01 * Math.abs(all[0]));
}

/** Two columns are a profile if the first rises, unless they could as well be a line on a map. */
function isProfile(a: Field, b: Field): boolean {
  const mappable = couldBeDegrees(a, b) || couldBeDegrees(b, a) || within(b, UTM_EASTINGS[0], 1e7);
  return (
    a.numbers.length > 2 &&
    steps(a).every((step) => step > 0) &&
    (!mappable || (isEven(a) && !isEven(b)))
  );
}

/** Whether the values show `x` to be the eastward axis and `y` the northward. */
function proves(x: Field, y: Field, degrees: boolean): boolean {
  if (degrees) return couldBeDegrees(x, y) && !couldBeLatitude(x);
  return within(x, UTM_EASTINGS[0], UTM_EASTINGS[1]) && within(y, UTM_EASTINGS[1], 1e7);
}

function settleHeaderless(fields: Field[], crs: Crs | undefined, telling: Telling): void {
  const free = fields.filter(({ quantity }) => quantity === 'number' || quantity === 'angle');
  if (
    free.length > 3 &&
    within(free[0], 0, Infinity) &&
    steps(free[0]).every((step) => step === 1)
  ) {
    const [serial] = free.splice(0, 1);
    Object.assign(serial, {
      name: 'station',
      quantity: 'text',
      texts: Array.from(serial.numbers, String),
    });
  }
  if (free.length < 2) return;
  const [a, b] = free;
  if (free.length === 2 && isProfile(a, b)) {
    assign(a, 'distance');
    b.name = 'value';
    telling.notes.push(
      'There is no header; the two columns are taken as distance along a profile and a value.',
    );
    return;
  }
  const degrees = crs ? crs.kind === 'geographic' : couldBeDegrees(a, b) || couldBeDegrees(b, a);
  const swapped = proves(b, a, degrees);
  const [x, y] = swapped ? [b, a] : [a, b];
  assign(x, degrees ? 'longitude' : 'easting');
  assign(y, degrees ? 'latitude' : 'northing');
  if (free.length === 3) free[2].name = 'value';
  const order = `${a.quantity} and ${b.quantity}`;
  if (swapped || proves(a, b, degrees)) {
    telling.notes.push(
      `There is no header; by their ranges the coordinates are ${order}, in that order.`,
    );
  } else {
    const rest = ['', ',gravity', ',height,gravity'][Math.min(free.length - 2, 2)];
    const list = (first: Field, second: Field): string =>
      `${'_,'.repeat(fields.indexOf(a))}${first.quantity},${second.quantity}${rest}`;
    const profile = free.length === 2 ? ', or distance,gravity for a profile' : '';
    telling.question = new Question(
      `It has no header, and its values do not show the order of ${order}; name its columns`,
      `, for example with --columns ${list(a, b)} or ${list(b, a)}${profile}`,
    );
  }
}

/** The column called `x`, `POINT_X` or `x_utm`, whose name gives its axis but not its kind. */
function bareAxis(fields: Field[], letter: string): Field | undefined {
  const pattern = new RegExp(
    `^((utm|mga|point|coord|pos|local|grid) ?)?${letter}( ?(utm|coord|coordinate|pos))?$`,
  );
  return fields.find(
    ({ name, quantity, stated }) =>
      !stated &&
      ['number', 'length', 'angle'].includes(quantity) &&
      pattern.test(withoutDatum(wordsOf(name)).join(' ')),
  );
}

function settleBareAxes(fields: Field[], crs: Crs | undefined, telling: Telling): void {
  const easting = fieldOf(fields, 'easting');
  const x = easting ?? bareAxis(fields, 'x');
  const y =
    fieldOf(fields, 'northing') ?? bareAxis(fields, 'y') ?? (easting && bareAxis(fields, 'n'));
  if (!x || (easting && y?.quantity === 'northing')) return;
  const placed = fieldOf(fields, 'longitude') !== undefined;
  if (!y) {
    if (placed || easting || fieldOf(fields, 'distance')) return;
    x.quantity = 'distance';
    telling.notes.push(`"${x.name}" is taken as distance along a profile.`);
    return;
  }
  if (placed && (!crs || crs.kind === 'geographic')) return;
  const stated =
    x.quantity === 'angle' || (x.unit && findUnit('angle', x.unit))
      ? true
      : x.unit || easting
        ? false
        : undefined;
  const known = stated ?? (crs && crs.kind === 'geographic');
  const degrees = known ?? couldBeDegrees(x, y);
  [x.quantity, y.quantity] = degrees ? ['longitude', 'latitude'] : ['easting', 'northing'];
  if (known !== undefined) return;
  const otherwise = degrees ? 'metres' : 'degrees';
  telling.notes.push(
    `By their ranges "${x.name}" and "${y.name}" are taken as ${x.quantity} and ${y.quantity}; if they are ${otherwise}, name the columns.`,
  );
}

/** A `z` beside other data is the stations' height; alone it is the value. */
function settleZ(fields: Field[], telling: Telling): void {
  const z = bareAxis(fields, 'z');
  const others = fields.filter((field) => holdsNumbers(field) && field !== z && !field.uncertainty);
  const vertical = fieldOf(fields, 'height') ?? fieldOf(fields, 'depth');
  if (!z || vertical || others.length <= 2) return;
  z.quantity = 'height';
  z.reference = referenceOf('height', wordsOf(z.header).join(' '));
  telling.notes.push(`"${z.name}" is taken as height, positive up.`);
}

function hasBoth(fields: Field[], x: Quantity, y: Quantity): boolean {
  return Boolean(fieldOf(fields, x) && fieldOf(fields, y));
}

/** Gives the coordinate columns their roles where the header leaves them open, and the system. */
export function settleAxes(
  fields: Field[],
  known: { headerless: boolean; given?: Crs; stated?: Crs },
): Telling & { crs: Crs } {
  const { headerless, given, stated } = known;
  const telling: Telling = { notes: [] };
  if (!headerless) {
    settleBareAxes(fields, given ?? stated, telling);
    settleZ(fields, telling);
  } else if (!hasBoth(fields, 'longitude', 'latitude')) {
    settleHeaderless(fields, given ?? stated, telling);
  }
  const [east, north] = [fieldOf(fields, 'easting'), fieldOf(fields, 'northing')];
  const misnamed = east && north && !east.unit && couldBeDegrees(east, north);
  if (given?.kind === 'geographic' && misnamed && !hasBoth(fields, 'longitude', 'latitude')) {
    assign(east, 'longitude');
    assign(north, 'latitude');
  }
  const degrees = hasBoth(fields, 'longitude', 'latitude');
  const metres = hasBoth(fields, 'easting', 'northing');
  if (given && (given.kind === 'geographic' ? metres && !degrees : degrees && !metres)) {
    const held = degrees ? 'longitudes and latitudes' : 'eastings and northings';
    telling.question ??= new InputError(
      `Its columns are ${held}, which does not fit "${crsLabel(given)}"; change the system or the columns.`,
    );
  }
  if (given) return { ...telling, crs: given };
  if (
    stated &&
    stated.kind !== 'local' &&
    stated.code &&
    (stated.kind === 'epsg' ? metres : degrees)
  ) {
    telling.notes.push(
      `The coordinate system, ${crsLabel(stated)}, is taken from the file or its .prj.`,
    );
    return { ...telling, crs: stated };
  }
  if (metres && !degrees)
    telling.notes.push('No coordinate system is stated, so positions are local metres.');
  return { ...telling, crs: degrees ? GEOGRAPHIC : LOCAL };
}
