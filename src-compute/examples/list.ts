import { InputError } from '../../src-common/data/errors';
import { airborneExample, gradiometryExample } from './airborne/examples';
import { licenceExample } from './areas';
import { basinMapExample, basinProfileExample } from './basin/examples';
import { COMPACT_EXAMPLES } from './density/compact';
import { derivativeOrdersExample } from './density/derivative-orders';
import { focusingRulesExample } from './density/focusing-rules';
import { flownOreExample } from './density/flown-ore';
import { oreBodyExample } from './density/ore-body';
import { globalMohoExample } from './global-moho/example';
import { filtersExample, griddingExample } from './grids';
import { buriedMassExample, seasonsExample } from './harmonics';
import { marginInversionExample } from './layers/inversion';
import { basinExample } from './interface/basin';
import { crustExample } from './interface/crust';
import { isostasyExample } from './interface/isostasy';
import { mohoExample } from './interface/moho';
import { gradientExample } from './interface/papers/gradient';
import { errorBoundExample, truncatedNewtonExample } from './interface/papers/liu';
import { gaussNewtonExample, newtonExample } from './interface/papers/meadows';
import { parkerExample } from './interface/parker';
import { shellExample } from './interface/shell';
import type { Example } from './example';
import { layeredModelExample } from './layers/forward';
import { domeExample } from './shape/dome';
import { SECTION_EXAMPLES } from './shape/sections';
import { polygonExample } from './polygons';
import { magneticPolygonExample } from './polygons-magnetic';
import { rangeExample } from './pursuit';
import { hillSurveyExample } from './reduction/hill-survey';
import { meterLoopExample } from './reduction/meter-loop';
import { timeLapseExample } from './reduction/time-lapse';
import { twoSurveysExample } from './reduction/two-surveys';
import { CANELAS_EXAMPLES } from './bodies/canelas';
import { spheresExample } from './bodies/spheres';
import { STRIPPING_EXAMPLES } from './stripping';
import { plutonExample } from './volumes';

const TOPICS: Record<string, Example[]> = {
  Basins: [basinMapExample, basinProfileExample],
  Interfaces: [
    mohoExample,
    basinExample,
    crustExample,
    shellExample,
    isostasyExample,
    parkerExample,
    gradientExample,
    newtonExample,
    gaussNewtonExample,
    truncatedNewtonExample,
    errorBoundExample,
  ],
  'Reduction, gridding and filters': [
    meterLoopExample,
    hillSurveyExample,
    twoSurveysExample,
    timeLapseExample,
    griddingExample,
    filtersExample,
    licenceExample,
  ],
  'Magnetic and airborne surveys': [airborneExample, gradiometryExample],
  'Thickness by layer stripping': STRIPPING_EXAMPLES,
  'Layered models': [layeredModelExample, marginInversionExample],
  'Density in 2D and 3D': [
    oreBodyExample,
    flownOreExample,
    ...COMPACT_EXAMPLES,
    focusingRulesExample,
    derivativeOrdersExample,
    plutonExample,
  ],
  'Bodies with sharp edges': [
    polygonExample,
    magneticPolygonExample,
    ...SECTION_EXAMPLES,
    domeExample,
    spheresExample,
    ...CANELAS_EXAMPLES,
  ],
  'The whole Earth': [buriedMassExample, seasonsExample, globalMohoExample, rangeExample],
};

export const EXAMPLES = Object.entries(TOPICS).flatMap(([topic, examples]) =>
  examples.map((example) => ({ ...example, topic })),
);

export function findExample(name: string): Example {
  const example = EXAMPLES.find((each) => each.name === name);
  if (!example) throw new InputError(`There is no example "${name}"; isogal example lists them.`);
  return example;
}
